"""Archives that keep the right to execute, and say nothing of who built them."""

import shutil
import tarfile
from pathlib import Path

COMPRESSION = 6


def of_program(folder: Path, *, as_zip: bool) -> Path:
    """Archive a folder beside itself."""
    if as_zip:
        return Path(shutil.make_archive(str(folder), "zip", folder.parent, folder.name))
    return write_tar(folder, folder.with_name(f"{folder.name}.tar.gz"))


def write_tar(folder: Path, archive: Path) -> Path:
    # The tar reader in older versions of R warns of the default format's extended headers.
    with tarfile.open(archive, "w:gz", compresslevel=COMPRESSION, format=tarfile.USTAR_FORMAT) as tar:
        tar.add(folder, folder.name, filter=without_owner)
    return archive


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member
