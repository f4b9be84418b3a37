// Lints the Python files that it is given, with the settings of ruff.toml.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");
const { parse } = require("smol-toml");

const settings = parse(readFileSync(join(__dirname, "../../ruff.toml"), "utf8"));
const ruff = new Workspace(settings, PositionEncoding.Utf32);
for (const file of process.argv.slice(2)) {
  for (const { code, message, start_location: start } of ruff.check(readFileSync(file, "utf8"))) {
    console.error(`${file}:${start.row}:${start.column}: ${code} ${message}`);
    process.exitCode = 1;
  }
}
