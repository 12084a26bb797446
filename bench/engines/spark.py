"""Times local Spark for tpch.js: all the queries twice, of which the second round counts."""
import json
import os
import sys
import time

from pyspark.sql import SparkSession

job = json.load(sys.stdin)
spark = (
    SparkSession.builder.master('local[*]')
    .config('spark.driver.host', '127.0.0.1')
    .config('spark.driver.memory', '6g')
    .config('spark.ui.enabled', False)
    .config('spark.ui.showConsoleProgress', False)
    .config('spark.log.level', 'OFF')
    .config('spark.sql.shuffle.partitions', 2 * os.cpu_count())
    .getOrCreate()
)
for name, path in job['tables']:
    spark.read.parquet(path).createOrReplaceTempView(name)


def measure(query):
    start = time.perf_counter()
    rows = len(spark.sql(query).collect())
    return {'rows': rows, 'seconds': time.perf_counter() - start}


print(json.dumps([measure(query) for query in 2 * job['queries']][len(job['queries']):]))
