"""What every part of the packaging knows."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Each platform's wheel tag names the oldest system that the .NET runtime's own libraries load on.
PLATFORMS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-arm64": "macosx_12_0_arm64",
    "osx-x64": "macosx_12_0_x86_64",
    "win-x64": "win_amd64",
}

VERSION_PATTERNS = {
    "Directory.Build.props": r"<Version>(.*)</Version>",
    "src/python/pyproject.toml": r'^version = "(.*)"',
    "src/r/DESCRIPTION": r"^Version: (.*)",
}


class PackagingError(Exception):
    """Something would be wrong with a package."""


def checked_version() -> str:
    """Return the version, on which the program and both packages must agree."""
    versions = {
        name: re.findall(pattern, (ROOT / name).read_text(encoding="utf-8"), re.MULTILINE)[0]
        for name, pattern in VERSION_PATTERNS.items()
    }
    if len(set(versions.values())) > 1:
        raise PackagingError(f"the versions differ: {versions}")
    return str(versions["Directory.Build.props"])
