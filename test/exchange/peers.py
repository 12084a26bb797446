"""`write FOLDER` has pyarrow, Polars and DuckDB write one table in many ways. `check FOLDER` has them read our files of it."""
import datetime as dt
import json
import math
import random
import sys
from decimal import Context, Decimal
from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.compute
import pyarrow.parquet as pq

ROWS = 3000
EPOCH = dt.datetime(1970, 1, 1)
rng = random.Random(7)


def integers(bits, signed=True):
    least, greatest = (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) if signed else (0, 2**bits - 1)
    # Stretches of small numbers give pages of other layouts than the wide ones do.
    return lambda row: rng.choice([least, greatest, rng.randint(least, greatest)]) if row % 900 > 500 else row % 100


def decimals(precision, scale):
    digits = lambda row: 10 ** (precision if row % 700 > 400 else 4) - 1
    return lambda row: Decimal(rng.randint(-digits(row), digits(row))).scaleb(-scale, Context(prec=38))


def times(step, zone=None):
    return lambda row: (EPOCH + dt.timedelta(microseconds=step * (((row - 500) * 10**12 + row * 1001) // step))).replace(tzinfo=zone)


def or_null(make):
    return lambda row: None if rng.random() < 0.15 else make(row)


def lists(make):
    return lambda row: [or_null(make)(row) for _ in range(rng.choice([0, 1, 1, 2, 5]))]


floats = lambda row: rng.choice([math.nan, math.inf, -math.inf]) if row % 1000 == 999 else (row - 700) / 4
words = lambda row: rng.choice(["", "oak", "héron", "🦩", "a longer name than twelve bytes"])
POINT = pa.struct([("x", pa.int32()), ("name", pa.string())])
point = lambda row: {"x": or_null(integers(32))(row), "name": or_null(words)(row)}

COLUMNS = {
    "flag": (pa.bool_(), "boolean", lambda row: rng.random() < 0.5),
    **{f"i{bits}": (getattr(pa, f"int{bits}")(), name, integers(bits)) for bits, name in [(8, "tinyint"), (16, "smallint"), (32, "int"), (64, "bigint")]},
    **{f"u{bits}": (getattr(pa, f"uint{bits}")(), name, integers(bits, False)) for bits, name in [(8, "smallint"), (16, "int"), (32, "bigint"), (64, "decimal(20,0)")]},
    "single": (pa.float32(), "float", floats),
    "double": (pa.float64(), "double", floats),
    **{f"d{p}": (pa.decimal128(p, s), f"decimal({p},{s})", decimals(p, s)) for p, s in [(5, 2), (12, 2), (18, 0), (21, 3), (38, 4)]},
    "few": (pa.string(), "string", words),
    "many": (pa.string(), "string", lambda row: f"key-{row:05}-" + "é" * (row % 40)),
    "bytes": (pa.binary(), "binary", lambda row: rng.randbytes(row % 5)),
    "day": (pa.date32(), "date", lambda row: dt.date(1900, 1, 1) + dt.timedelta(days=row * 30)),
    "instant": (pa.timestamp("us", "UTC"), "timestamp", times(1, dt.timezone.utc)),
    "wall": (pa.timestamp("us"), "timestamp_ntz", times(1)),
    "millis": (pa.timestamp("ms"), "timestamp_ntz", times(1000)),
    "nanos": (pa.timestamp("ns"), "timestamp_ntz", times(1)),
    "list": (pa.list_(pa.string()), "array<string>", lists(words)),
    "lists": (pa.list_(pa.list_(pa.int64())), "array<array<bigint>>", lists(lists(integers(64)))),
    "point": (POINT, "struct<x:int,name:string>", point),
    "points": (pa.list_(POINT), "array<struct<x:int,name:string>>", lists(point)),
    "deep": (
        pa.struct([("inner", POINT), ("days", pa.list_(pa.int32()))]),
        "struct<inner:struct<x:int,name:string>,days:array<int>>",
        lambda row: {"inner": or_null(point)(row), "days": or_null(lists(integers(16)))(row)},
    ),
    "lookup": (pa.map_(pa.string(), POINT), "map<string,struct<x:int,name:string>>", lambda row: [(f"k{at}", or_null(point)(row)) for at in range(row % 3)]),
}
TABLE = pa.table(
    {
        "id": pa.array(range(ROWS), pa.int32()),
        **{name: pa.array([None if 1500 <= row < 1800 else or_null(make)(row) for row in range(ROWS)], type) for name, (type, _, make) in COLUMNS.items()},
    }
)


def text_of(value):
    """As Spark casts it to a STRING, and BINARY in hex."""
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}.get(repr(value), repr(value))
    if isinstance(value, bytes):
        return value.hex().upper()
    if isinstance(value, dt.datetime):
        utc = value.astimezone(dt.timezone.utc) if value.tzinfo else value
        return utc.strftime("%Y-%m-%d %H:%M:%S.%f").rstrip("0").rstrip(".")
    if isinstance(value, dict):
        return "{" + ", ".join(map(text_of, value.values())) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(text_of, value)) + "]"
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def texts_of(table):
    def cell(name, value):
        if name != "lookup":
            return text_of(value)
        entries = [entry.values() if isinstance(entry, dict) else entry for entry in value]
        return "{" + ", ".join(" -> ".join(map(text_of, entry)) for entry in entries) + "}"

    def values(column):
        # Python has no nanoseconds.
        is_fine = pa.types.is_timestamp(column.type) and column.type.unit == "ns"
        return (column.cast(pa.timestamp("us", column.type.tz)) if is_fine else column).to_pylist()

    return {name: [None if value is None else cell(name, value) for value in values(table[name])] for name in table.column_names}


def write_with_pyarrow(folder):
    small = {"data_page_size": 256, "write_batch_size": 97, "row_group_size": 1700}
    deltas = {name: "DELTA_BINARY_PACKED" for name in ["id", "i8", "i32", "i64", "u32", "u64", "day", "wall", "lists.list.element.list.element"]}
    streams = {name: "BYTE_STREAM_SPLIT" for name in ["single", "double", "i16", "d12", "nanos"]}
    encodings = {**deltas, **streams, "few": "DELTA_LENGTH_BYTE_ARRAY", "many": "DELTA_BYTE_ARRAY", "d38": "DELTA_BYTE_ARRAY", "flag": "RLE"}
    for name, options in {
        "default": {},
        "indexed": {**small, "write_page_index": True, "write_page_checksum": True, "compression": "zstd"},
        "unindexed": {**small, "write_page_index": False, "dictionary_pagesize_limit": 600, "compression": "gzip"},
        "plain": {**small, "use_dictionary": False, "store_decimal_as_integer": True, "compression": "none"},
        "encodings": {**small, "data_page_version": "2.0", "use_dictionary": False, "column_encoding": encodings, "compression": "lz4"},
        "brotli": {"compression": "brotli"},
    }.items():
        pq.write_table(TABLE, folder / f"pyarrow-{name}.parquet", **options)
    others = {
        "few": TABLE["few"].dictionary_encode(),
        "many": TABLE["many"].cast(pa.string_view()),
        "bytes": TABLE["bytes"].cast(pa.large_binary()),
        "i16": pa.compute.run_end_encode(TABLE["i16"]),
        "i64": TABLE["i64"].dictionary_encode(),
        "d5": TABLE["d5"].cast(pa.decimal32(5, 2)),
        "d12": TABLE["d12"].cast(pa.decimal64(12, 2)),
        "d38": TABLE["d38"].cast(pa.decimal256(38, 4)),
        "day": TABLE["day"].cast(pa.date64()),
        "list": pa.array(TABLE["list"].to_pylist(), pa.list_view(pa.string())),
        "lists": TABLE["lists"].cast(pa.large_list(pa.large_list(pa.int64()))),
    }
    unusual = pa.table({name: others.get(name, TABLE[name]) for name in TABLE.column_names})
    for name, table, codec in [("plain.arrow", TABLE, None), ("lz4.arrow", unusual, "lz4"), ("zstd.arrows", unusual, "zstd")]:
        new = pa.ipc.new_stream if name.endswith("s") else pa.ipc.new_file
        with new(folder / f"pyarrow-{name}", table.schema, options=pa.ipc.IpcWriteOptions(compression=codec)) as writer:
            writer.write_table(table, max_chunksize=701)


def write(folder):
    write_with_pyarrow(folder)
    frame = pl.from_arrow(TABLE)
    frame.write_parquet(folder / "polars-default.parquet")
    frame.write_parquet(folder / "polars-small.parquet", row_group_size=1100, data_page_size=512, compression="snappy")
    frame.write_ipc(folder / "polars-default.arrow")
    frame.write_ipc_stream(folder / "polars-lz4.arrows", compression="lz4")
    for version in ["v1", "v2"]:
        duckdb.sql(f"COPY (FROM source) TO '{folder}/duckdb-{version}.parquet' (PARQUET_VERSION {version})")
    exported = duckdb.sql("FROM source").to_arrow_table()
    with pa.ipc.new_stream(folder / "duckdb.arrows", exported.schema) as writer:
        writer.write_table(exported)
    types = ["int", *(name for _, name, _ in COLUMNS.values())]
    (folder / "expected.json").write_text(json.dumps({"types": types, "columns": texts_of(TABLE)}))

    # DuckDB makes one page of each column of a row group, however large. VARIANT is shredded.
    large = "SELECT i AS id, if(i % 7 = 0, NULL, 'https://example.org/' || md5(i::VARCHAR)) AS url FROM range(400000) t(i)"
    for codec in ["snappy", "zstd"]:
        duckdb.sql(f"COPY ({large}) TO '{folder}/large-{codec}' (FORMAT parquet, COMPRESSION {codec}, ROW_GROUP_SIZE 1000000)")
    documents = [{"a": row, "b": {"c": [row, "x", None, {"d": True}][: row % 5]}, **({"e": "y"} if row % 3 else {})} if row % 10 else [row] for row in range(200)]
    texts = pa.table({"text": [json.dumps(document, separators=(",", ":")) for document in documents]})
    duckdb.from_arrow(texts).select("text, text::JSON::VARIANT AS v").write_parquet(str(folder / "shredded.variant"))


def check(folder):
    expected = texts_of(TABLE)
    readers = {
        ".parquet": {
            "pyarrow": lambda path: pq.read_table(path, page_checksum_verification=True),
            "Polars": lambda path: pl.read_parquet(path).to_arrow(),
            "DuckDB": lambda path: duckdb.read_parquet(str(path)).to_arrow_table(),
        },
        ".arrow": {"pyarrow": lambda path: pa.ipc.open_file(path).read_all(), "Polars": lambda path: pl.read_ipc(path).to_arrow()},
        ".arrows": {
            "pyarrow": lambda path: pa.ipc.open_stream(path).read_all(),
            "Polars": lambda path: pl.read_ipc_stream(path).to_arrow(),
            "DuckDB": lambda path: duckdb.from_arrow(pa.ipc.open_stream(path)).to_arrow_table(),
        },
    }
    results = {}
    for path in sorted((folder / "ours").iterdir()):
        for peer, read in readers[path.suffix].items():
            table = read(path)
            table.validate(full=True)
            texts = texts_of(table.slice(max(0, table.num_rows - ROWS)))
            differing = [name for name in expected if texts.get(name) != (expected[name] if table.num_rows else [])]
            results[f"{path.name} by {peer}"] = {"rows": table.num_rows, "differing": differing}
    print(json.dumps(results))


duckdb.sql("SET autoinstall_known_extensions = false; SET TimeZone = 'UTC'")
duckdb.register("source", TABLE)
{"write": write, "check": check}[sys.argv[1]](Path(sys.argv[2]))
