"""The licences of the runtime and of every library in the program, gathered from their NuGet packages."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

from release.project import PackagingError

TEXTS = Path(__file__).parent / "licences"
RULE = "\n\n" + "=" * 80 + "\n"

# These packages give only the address of their licence.
LINKED = {"K4os.Compression.LZ4": "MIT", "Sprache": "MIT"}

# The notice in the licence itself, where the package's metadata has another.
COPYRIGHTS = {"Sprache": "(c) 2011 Nicholas Blumhardt; Sprache Contributors 2017"}


def of(assets: Path, dependencies: Path) -> str:
    """Return the notices for the packages that a published program's deps.json lists."""
    stores = [Path(store) for store in json.loads(assets.read_bytes())["packageFolders"]]
    libraries = json.loads(dependencies.read_bytes())["libraries"]
    names = [name.removeprefix("runtimepack.") for name, about in libraries.items() if about["type"] != "project"]
    sections = [section(name, find(name, stores)) for name in sorted(names, key=str.lower)]
    opening = "This program includes the following works, each under its own licence."
    return RULE.join([opening, *sections, font()]) + "\n"


def font() -> str:
    """Return the notice of the figures' font, which is embedded and so in no list of packages."""
    heading = "Inter 3.019\nAuthors: Rasmus Andersson\nLicence: OFL-1.1\nCopyright: 2020 The Inter Project Authors"
    return f"{heading}\n\n{(TEXTS / 'OFL-1.1.txt').read_text(encoding='utf-8').strip()}"


def find(name: str, stores: list[Path]) -> Path:
    for store in stores:
        if (store / name.lower()).is_dir():
            return store / name.lower()
    raise PackagingError(f"the package {name} is in none of NuGet's folders")


def section(name: str, package: Path) -> str:
    metadata = ElementTree.parse(next(package.glob("*.nuspec")))

    def field(tag: str) -> str:
        return metadata.findtext(f".//{{*}}{tag}", "").strip()

    licence = field("license") or LINKED.get(field("id"), "")
    files = sorted(file for file in package.iterdir() if re.search("licen[cs]e|notice|copying", file.name, re.I))
    if (package / licence).is_file() and package / licence not in files:
        files.insert(0, package / licence)
    if not (package / licence).is_file() and not any(re.search("licen[cs]e", file.name, re.I) for file in files):
        if not (TEXTS / f"{licence}.txt").is_file():
            raise PackagingError(f"{name} has the licence '{licence}'; if it allows this use, add its text to {TEXTS}")
        files.insert(0, TEXTS / f"{licence}.txt")

    heading = f"{name.replace('/', ' ')}\nAuthors: {field('authors')}\nLicence: {licence}"
    owner = f"Copyright: {COPYRIGHTS.get(field('id')) or field('copyright') or field('authors')}"
    texts = [file.read_text(encoding="utf-8-sig", errors="replace").strip() for file in files]
    return "\n\n".join([f"{heading}\n{owner}", *texts])
