"""Writes Delta tables into a folder with deltalake, and prints what it reads back from each of their versions."""
import datetime as dt
import json
import sys
from decimal import Decimal

import pyarrow as pa
from deltalake import DeltaTable, QueryBuilder, write_deltalake

UTC = dt.timezone.utc
KEYS = ["a b", "100%", "é/雪", "x=1+2", None, "007"]


def rows(first, last):
    ids = range(first, last)
    moment = lambda i, zone: dt.datetime(2024, 1, 1 + i % 3, 1, 2, 3, 400 + i % 2, zone)
    return pa.table({
        "id": pa.array(ids, pa.int64()),
        "key": [KEYS[i % 6] for i in ids],
        "small": pa.array([None if i % 4 == 0 else i % 3 - 1 for i in ids], pa.int8()),
        "flag": [i % 2 == 0 for i in ids],
        "day": [dt.date(1500 + 260 * (i % 3), 2, 28) for i in ids],
        "at": pa.array([moment(i, UTC) for i in ids], pa.timestamp("us", "UTC")),
        "wall": pa.array([moment(i, None) for i in ids], pa.timestamp("us")),
        "price": pa.array([Decimal(i % 3) / 4 for i in ids], pa.decimal128(20, 2)),
        "big": pa.array([2**62 + i for i in ids], pa.int64()),
        "ratio": pa.array([i / 10 for i in ids], pa.float32()),
        "text": ["long " * 20 + str(i) for i in ids],
        "place": [None if i % 5 == 0 else {"x": i, "tags": ["t", None][: i % 3]} for i in ids],
    })


def history(path):
    write_deltalake(path, rows(0, 10))
    write_deltalake(path, rows(10, 20), mode="append")
    DeltaTable(path).delete("id % 3 = 0")
    DeltaTable(path).create_checkpoint()
    DeltaTable(path).update({"key": "'changed'"}, predicate="id > 15")
    write_deltalake(path, rows(20, 25).append_column("extra", pa.array(range(5))), mode="append", schema_mode="merge")
    DeltaTable(path).compact_logs(3, 4)
    DeltaTable(path).optimize.compact()
    DeltaTable(path).restore(2)
    write_deltalake(path, rows(30, 33).select(["id", "key"]), mode="overwrite", schema_mode="overwrite")
    DeltaTable(path).delete()


def partitioned(*columns):
    def write(path):
        write_deltalake(path, rows(0, 12), partition_by=list(columns))
        DeltaTable(path).create_checkpoint()
        DeltaTable(path).delete("id < 4")
    return write


def configured(**properties):
    def write(path):
        write_deltalake(path, rows(0, 12), configuration={"delta." + name: value for name, value in properties.items()})
        DeltaTable(path).delete("id < 4")
        DeltaTable(path).create_checkpoint()
        write_deltalake(path, rows(12, 15), mode="append")
    return write


def plain(value):
    if isinstance(value, dt.datetime):
        return value.replace(tzinfo=None).isoformat(timespec="microseconds")
    return str(value)


answers = []
for name, write in {
    "history": history,
    "by_text": partitioned("key", "small"),
    "by_time": partitioned("day", "at", "wall"),
    "by_number": partitioned("flag", "price"),
    "change_feed": configured(enableChangeDataFeed="true"),
    "deletion_vectors": configured(enableDeletionVectors="true"),
    "parsed_statistics": configured(**{"checkpoint.writeStatsAsStruct": "true", "checkpoint.writeStatsAsJson": "false"}),
}.items():
    path = f"{sys.argv[1]}/{name}"
    write(path)
    for version in range(DeltaTable(path).version() + 1):
        found = pa.table(QueryBuilder().register("t", DeltaTable(path, version=version)).execute("SELECT * FROM t ORDER BY id").read_all())
        listed = [{**row, **({"big": str(row["big"])} if "big" in row else {})} for row in found.to_pylist()]
        answers.append({"path": path, "version": version, "rows": listed})
print(json.dumps(answers, default=plain))
