"""The checks of tools/package: of its needs, of the wheel's metadata, and of macOS signatures."""

import hashlib
import importlib
import importlib.metadata
import struct
import subprocess
import sys
from pathlib import Path

import pytest

TOOLS = Path(__file__).parents[2] / "tools"


def test_all_that_the_build_lacks_is_named_before_it_starts():
    # With -S, Python finds no installed package.
    command = [sys.executable, "-B", "-S", "-m", "release", "--out", "artifacts"]
    environment = {"PATH": "nowhere", "PYTHONPATH": str(TOOLS)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    for need in ["  R\n", ".NET 10 SDK", "package build", "setuptools 77 or later"]:
        assert need in done.stderr
    assert not Path("artifacts").exists()


def test_the_wheel_names_its_licences_and_does_not_require_scikit_learn():
    wheel = importlib.metadata.distribution("mtlsi")
    assert wheel.metadata["License-Expression"] == "MIT"
    assert wheel.metadata.get_all("License-File") == ["LICENSE", "THIRD-PARTY-NOTICES.txt"]
    assert "Permission is hereby granted" in wheel.read_text("licenses/LICENSE")
    assert [need for need in wheel.requires if "scikit" in need] == ['scikit-learn>=1.2; extra == "sklearn"']


def signed_program():
    code = struct.pack("<8I4I", 0xFEEDFACF, 0, 0, 0, 1, 16, 0, 0, 0x1D, 16, 5000, 0).ljust(5000, b"x")
    hashes = hashlib.sha256(code[:4096]).digest() + hashlib.sha256(code[4096:]).digest()
    directory = struct.pack(">9I4B", 0xFADE0C02, 0, 0, 0, 40, 0, 0, 2, 5000, 32, 2, 0, 12) + hashes
    return code + struct.pack(">5I", 0xFADE0CC0, 0, 1, 0, 20) + directory


def test_an_absent_or_outdated_signature_is_refused(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    signatures = importlib.import_module("release.signatures")
    file = Path("program")
    file.write_bytes(signed_program())
    signatures.check(file)
    file.write_bytes(signed_program().replace(b"xx", b"xy", 1))
    with pytest.raises(signatures.PackagingError, match="changed after it was signed"):
        signatures.check(file)
    file.write_bytes(signed_program().replace(b"\x1d", b"\x1c", 1))
    with pytest.raises(signatures.PackagingError, match="no code signature"):
        signatures.check(file)
