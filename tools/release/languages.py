"""The packages for Python and R, built by each language's own tools."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from release import archives
from release.project import PLATFORMS, ROOT, PackagingError

LEFTOVERS = shutil.ignore_patterns("__pycache__", "*.egg-info", "build", ".*")


def wheel(program: Path, rid: str, work: Path) -> Path:
    source = work / f"python-{rid}"
    shutil.copytree(ROOT / "src/python", source, ignore=LEFTOVERS)
    shutil.copytree(program, source / "mtlsi_program/files")
    for name in ("LICENSE", "THIRD-PARTY-NOTICES.txt"):
        shutil.copyfile(program / name, source / name)
    tag = f"--config-setting=--build-option=--plat-name={PLATFORMS[rid]}"
    run([sys.executable, "-m", "build", "--wheel", "--no-isolation", tag], source)
    return next(source.glob(f"dist/*-{PLATFORMS[rid]}.whl"))


def r_source_package(work: Path) -> Path:
    """Build the package that holds no program, and leave it unpacked beside itself."""
    run(["R", "CMD", "build", str(ROOT / "src/r")], work)
    built = next(work.glob("mtlsi_*.tar.gz"))
    run(["tar", "-xzf", built.name], work)

    # R records the name of the user who built the package.
    description = work / "mtlsi/DESCRIPTION"
    text = re.sub(r"^(Packaged: .*; ).*", r"\1mtlsi", description.read_text(encoding="utf-8"), flags=re.MULTILINE)
    description.write_text(text, encoding="utf-8")
    return archives.write_tar(work / "mtlsi", built)


def r_platform_package(source_package: Path, program: Path, rid: str) -> Path:
    """Add a program to the source package. It has no code to compile, so it installs without Rtools or Xcode."""
    folder = source_package.parent / f"r-{rid}/mtlsi"
    shutil.copytree(source_package.parent / "mtlsi", folder)
    shutil.copytree(program, folder / "inst/program")
    return archives.write_tar(folder, folder.with_name(source_package.name.replace(".tar.gz", f"_{rid}.tar.gz")))


def run(command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise PackagingError(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
