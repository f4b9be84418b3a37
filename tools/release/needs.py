"""What the build needs, checked before it takes minutes to find out."""

import importlib.metadata
import shutil
import subprocess
import sys

from release.project import ROOT, PackagingError

LEAST_MAJOR_VERSIONS = {"build": 0, "setuptools": 77}


def check() -> None:
    """Name all that is missing at once."""
    lacking = [name for name in ("R", "tar") if shutil.which(name) is None]
    if not has_sdk():
        lacking.append("the .NET 10 SDK")
    for name, least in LEAST_MAJOR_VERSIONS.items():
        if major_version(name) < least:
            wanted = f"{name} {least} or later" if least else name
            lacking.append(f"the package {wanted} in {sys.executable} (PYTHON names another Python)")
    if lacking:
        raise PackagingError("install these first:" + "".join(f"\n  {need}" for need in lacking))


def has_sdk() -> bool:
    """Return whether there is an SDK that global.json allows."""
    if shutil.which("dotnet") is None:
        return False
    return subprocess.run(["dotnet", "--version"], cwd=ROOT, capture_output=True, check=False).returncode == 0


def major_version(package: str) -> int:
    """Return -1 for a package that is not installed."""
    try:
        return int(importlib.metadata.version(package).split(".")[0])
    except importlib.metadata.PackageNotFoundError:
        return -1
