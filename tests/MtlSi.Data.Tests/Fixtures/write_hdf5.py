"""Writes HDF5 files into a folder. Each dataset under read/ has what h5py reads back from it beside it, as doubles."""

import itertools
import sys
from pathlib import Path

import h5py
import numpy as np

SHAPE = (37, 23)
FILTERS = {
    "none": {},
    "gzip": {"compression": "gzip"},
    "lzf": {"compression": "lzf"},
    "shuffle": {"shuffle": True},
    "fletcher": {"fletcher32": True},
    "shuffle-gzip-fletcher": {"shuffle": True, "compression": "gzip", "fletcher32": True},
    "shuffle-lzf": {"shuffle": True, "compression": "lzf"},
    "lzf-fletcher": {"compression": "lzf", "fletcher32": True},
    "scaleoffset": {"scaleoffset": 3},
    "scaleoffset-gzip": {"scaleoffset": 3, "compression": "gzip"},
}
MAXSHAPES = [None, (90, 23), (37, 60), (None, 23), (None, 60), (90, None), (None, None)]
TYPES = ["<f2", "<f4", ">f4", ">f8", "i1", "u1", "<i2", ">i2", "<u4", ">i4", "<i8", "<u8", "?"]


def half_compressible(shape):
    """LZF is skipped for chunks that it cannot shorten, so both kinds are needed."""
    values = np.random.default_rng(1).normal(size=shape)
    values[:shape[0] // 2] = values[:shape[0] // 2].round()
    return values


def creation(**settings):
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    for name, value in settings.items():
        getattr(properties, f"set_{name}")(value)
    return properties


def write_readable(group):
    values = half_compressible(SHAPE)
    group["contiguous"] = values
    group.create_dataset("compact", data=values, dcpl=creation(layout=h5py.h5d.COMPACT))
    for (name, filters), maxshape, chunks in itertools.product(FILTERS.items(), MAXSHAPES, [(8, 5), SHAPE]):
        group.create_dataset(f"{name} {maxshape} {chunks}", data=values, chunks=chunks, maxshape=maxshape, **filters)
    for maxshape in MAXSHAPES:
        early = creation(alloc_time=h5py.h5d.ALLOC_TIME_EARLY)
        group.create_dataset(f"early {maxshape}", data=values, chunks=(8, 5), maxshape=maxshape, dcpl=early)
        for fill in [None, 2.5]:
            partial = group.create_dataset(
                f"partial {maxshape} {fill}", SHAPE, "f8", chunks=(8, 5), maxshape=maxshape, fillvalue=fill)
            partial[9:20, 7:] = values[9:20, 7:]
        many = None if maxshape is None else tuple(most and 3 * most for most in maxshape)
        group.create_dataset(f"many {many}", data=half_compressible((100, 61)), chunks=(1, 2), maxshape=many)
    for chunks in [None, (8, 5)]:
        group.create_dataset(f"unwritten {chunks}", SHAPE, "f8", chunks=chunks, fillvalue=2.5)
        for dtype in TYPES:
            numbers = abs(values) if "u" in dtype else values
            group.create_dataset(f"{dtype} {chunks}", data=(30 * numbers).astype(dtype), chunks=chunks)
    for dtype in ["i1", "<i2", "<u4", "<i8", "<f4"]:
        numbers = (30 * values).astype("i1").astype(dtype)
        group.create_dataset(f"scaleoffset {dtype}", data=numbers, scaleoffset=0, chunks=(8, 5))
    for maxshape in [None, (None, 9, 30), (20, None, 30), (20, 9, None), (None, None, 30)]:
        stack = half_compressible((9, 7, 7))
        group.create_dataset(f"stack {maxshape}", data=stack, chunks=(2, 3, 4), maxshape=maxshape)
    group.create_dataset("shrunk", data=values, chunks=(8, 5)).resize((20, 11))
    group["soft link"] = h5py.SoftLink("/read/contiguous")


def write_refused(file, folder):
    values = half_compressible(SHAPE)
    other = folder / "other.h5"
    with h5py.File(other, "w") as source:
        source["X"] = values
    file["link"] = h5py.ExternalLink(str(other), "X")
    file["dangling"] = h5py.ExternalLink("nowhere.h5", "X")
    group = file.create_group("refused")
    group.create_dataset("external", data=values, external=[(str(folder / "raw.bin"), 0, h5py.h5f.UNLIMITED)])
    group.create_dataset("szip", data=values, compression="szip")
    group.create_dataset("zstd", SHAPE, "f8", compression=32015, allow_unknown_filter=True)
    group.create_dataset("swapped", data=values.astype(">f4"), scaleoffset=2)
    virtual = h5py.VirtualLayout(SHAPE, "f8")
    virtual[:] = h5py.VirtualSource(str(other), "X", SHAPE)
    group.create_virtual_dataset("virtual", virtual)
    twelve_bits = h5py.h5t.STD_I16LE.copy()
    twelve_bits.set_precision(12)
    h5py.h5d.create(group.id, b"narrow", twelve_bits, h5py.h5s.create_simple(SHAPE))


def main(folder, libver, userblock):
    with h5py.File(folder / "all.h5", "w", libver=(libver, "latest"), userblock_size=userblock) as file:
        write_readable(file.create_group("read"))
        write_refused(file, folder)
    with h5py.File(folder / "all.h5") as file:
        for number, dataset in enumerate(file["read"].values()):
            dataset[...].astype("<f8").tofile(folder / f"{number}.bin")
        (folder / "names.txt").write_text("\n".join(file["read"]))


main(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
