"""Writes Parquet files into the current folder: `write.py NAME...`. Most have two values, and then a gap."""

import datetime as dt
import sys
import uuid
from decimal import Decimal

import pandas as pd

DAYS = [dt.date(2021, 3, 31), dt.date(1969, 7, 20)]
MOMENTS = [dt.datetime(2021, 3, 31, 23, 30, 5, 250000), dt.datetime(1969, 1, 2)]
SPANS = [dt.timedelta(hours=36), dt.timedelta(hours=-6)]
TIMES = [dt.time(8, 30), dt.time(23, 59, 59, 500000)]


def frame():
    return pd.DataFrame({
        "digits": pd.Categorical(["1", "10", None], ["2", "10", "1"]),
        "codes": pd.Categorical([10, 2, None]),
        "words": pd.Categorical(["low", "high", None], ["low", "high"]),
        "region": pd.Categorical(["NA", "EU", None], ["NA", "EU"]),
        "moment": pd.Series([*MOMENTS, None], dtype="datetime64[us]"),
        "zoned": pd.Series([*MOMENTS, None], dtype="datetime64[us]").dt.tz_localize("America/New_York"),
        "span": pd.Series([*SPANS, None], dtype="timedelta64[ns]"),
    })


def pandas():
    others = {"period": pd.PeriodIndex(["2021-03", "2021-04", None], freq="M"), "cut": pd.interval_range(0, 3)}
    frame().assign(**others).to_parquet("pandas.parquet", engine="pyarrow")


def fastparquet():
    frame().to_parquet("fastparquet.parquet", engine="fastparquet")


def arrow():
    import pyarrow as pa
    import pyarrow.parquet as pq

    def column(values, kind):
        return pa.array([*values, None], kind)

    ids = [uuid.UUID("00112233-4455-6677-8899-aabbccddeeff").bytes, bytes(16)]
    table = pa.table({
        "list": column([[1], [2, 3]], pa.list_(pa.int8())),
        "record": column([{"a": 1, "b": [2]}, {"a": 2, "b": []}], None),
        "int8": column([-128, 127], pa.int8()),
        "uint32": column([2**32 - 1, 0], pa.uint32()),
        "uint64": column([2**64 - 1, 1], pa.uint64()),
        "int64": column([2**53 + 1, -(2**63)], pa.int64()),
        "half": column([0.5, 999.9], pa.float16()),
        "decimal": column([Decimal("-0.05"), Decimal("100.00")], pa.decimal128(5, 2)),
        "wide decimal": column([Decimal(10**40 + 1), Decimal(-10)], pa.decimal256(50, 0)),
        "bytes": column([b"F", "Zürich".encode()], pa.binary()),
        "fixed bytes": column([b"ab", b"cd"], pa.binary(2)),
        "blob": column([b"\xff\xd8", b"a"], pa.binary()),
        "uuid": column(ids, pa.uuid()),
        "json": column(["{}", "[1]"], pa.json_()),
        "bool8": column([2, 0], pa.bool8()),
        "null": pa.nulls(3),
        "date": column(DAYS, pa.date32()),
        "date64": column(DAYS, pa.date64()),
        "far date": column([3_000_000, 0], pa.date32()),
        "nanoseconds": column(MOMENTS, pa.timestamp("ns")),
        "offset": column(MOMENTS, pa.timestamp("ms", "+05:30")),
        "midnight": column([dt.datetime(2021, 3, 31), dt.datetime(1969, 7, 20)], pa.timestamp("s", "UTC")),
        "time": column(TIMES, pa.time32("ms")),
        "fine time": column(TIMES, pa.time64("ns")),
        **{f"span {unit}": column(SPANS, pa.duration(unit)) for unit in ("s", "ms", "us", "ns")},
    })
    pq.write_table(table, "arrow.parquet", write_statistics=False)
    moments = pa.table({"moment": column(MOMENTS, pa.timestamp("us"))})
    pq.write_table(moments, "spark.parquet", flavor="spark", store_schema=False, compression="lz4")
    pq.write_table(table.select(["list", "record"]), "nested.parquet")
    empty_page = pa.table({"gaps": pa.nulls(3, pa.float32())})
    pq.write_table(empty_page, "gaps.parquet", data_page_version="2.0", use_dictionary=False, compression="brotli")


def polars():
    import polars as pl

    pl.DataFrame([
        pl.Series("digits", ["1", "10", None], pl.Enum(["2", "10", "1"])),
        pl.Series("unordered", ["10", "2", None], pl.Categorical),
        pl.Series("span", [*SPANS, None]),
        pl.Series("date", [*DAYS, None]),
        pl.Series("time", [*TIMES, None]),
        pl.Series("huge", [1, 2, None], pl.Int128),
    ]).write_parquet("polars.parquet")


def ordered():
    words = ["low", "high", None]
    levels = pd.Index(["low", "mid", "high"], dtype=object)
    columns = {"ordered": pd.Categorical(words, levels, ordered=True), "plain": pd.Categorical(words, levels)}
    for engine in ("pyarrow", "fastparquet"):
        pd.DataFrame(columns).to_parquet(f"ordered-{engine}.parquet", engine=engine)


def duckdb():
    import duckdb

    rows = "(INTERVAL 36 HOUR, INTERVAL 1 MONTH, -0.05), (INTERVAL 2 DAY, INTERVAL 1 DAY, 100.00), (NULL, NULL, NULL)"
    duckdb.sql(f"COPY (FROM (VALUES {rows}) AS t(span, months, decimal)) TO 'duckdb.parquet'")
    steps = "SELECT (i * i * 2654435761 % 4294967296 - 2147483648)::INTEGER AS steps FROM range(100) AS t(i)"
    duckdb.sql(f"COPY ({steps}) TO 'steps.parquet' (PARQUET_VERSION v2)")


for name in sys.argv[1:]:
    globals()[name]()
