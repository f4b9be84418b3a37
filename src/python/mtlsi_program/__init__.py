"""Holds the program. It is apart from the package mtlsi so that the command starts without importing pandas."""

import os
import sys


def path() -> str:
    """Return the path of the program: the one that MTLSI_PROGRAM names, or else this package's own."""
    name = "mtlsi.exe" if sys.platform == "win32" else "mtlsi"
    return os.environ.get("MTLSI_PROGRAM") or os.path.join(os.path.dirname(__file__), "files", name)


def absence() -> str:
    """Say why there is nothing at path()."""
    return f"{path()}: the program is not here; install the wheel for this platform, or set MTLSI_PROGRAM to its path"


def main() -> None:
    """Run the program with this process's arguments."""
    command = [path(), *sys.argv[1:]]
    if not os.path.isfile(command[0]):
        sys.exit(absence())
    if sys.platform != "win32":
        os.execv(command[0], command)

    # Windows cannot replace a process. Its console gives Ctrl-C to the program too, which then ends by itself.
    import signal
    import subprocess

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(subprocess.call(command))
