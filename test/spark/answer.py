"""Reads questions as JSON lines and prints real Spark's answer to each. record.js starts it."""
import contextlib
import io
import json
import sys

from pyspark.errors.exceptions.captured import CapturedException
from pyspark.sql import DataFrame, SparkSession, Window, functions
from pyspark.sql.avro import functions as avro

BASE = (
    SparkSession.builder.master('local[1]')
    .config('spark.driver.host', '127.0.0.1')
    .config('spark.ui.enabled', False)
    .config('spark.log.level', 'OFF')
    .config('spark.sql.session.timeZone', 'UTC')
    .config('spark.sql.shuffle.partitions', 1)
    .getOrCreate()
)


class LenientFunctions:
    """PySpark's functions as examples call them: also those that only SQL has, and with numbers where it wants Columns."""

    RENAMED = {'timestampadd': 'timestamp_add', 'timestampdiff': 'timestamp_diff'}

    def __getattr__(self, name):
        own = vars(functions).get(self.RENAMED.get(name, name)) or vars(avro).get(name)

        def call(*args):
            columns = [functions.lit(arg) if arg is None or isinstance(arg, (int, float, list)) else arg for arg in args]
            for given in (args, columns) if callable(own) else ():
                with contextlib.suppress(Exception):
                    return own(*given)
            return functions.call_function(name, *columns)

        return call


def as_text(frame):
    types = [field.dataType.simpleString() for field in frame.schema]
    casts = [f"{'hex' if kind == 'binary' else 'string'}(c{index})" for index, kind in enumerate(types)]
    rows = frame.toDF(*(f'c{index}' for index in range(len(types)))).selectExpr(casts).collect()
    return {'names': frame.columns, 'types': types, 'rows': [list(row) for row in rows]}


def answer(question):
    spark = BASE.newSession()
    BASE._jvm.SparkSession.setActiveSession(spark._jsparkSession)
    for key, value in question['conf'].items():
        spark.conf.set(key, value)
    for statement in question['setup']:
        spark.sql(statement)
    scope = {'spark': spark, 'F': LenientFunctions() if question['lenient'] else functions, 'Window': Window}
    scope |= {name: spark.table(name) for name in question['views'] if spark.catalog.tableExists(name)}
    with contextlib.redirect_stdout(io.StringIO()) as output:
        result = eval(question['python'], scope)
    if isinstance(result, DataFrame):
        return as_text(result)
    return {'prints': output.getvalue().rstrip()} if result is None else {'value': result}


for line in sys.stdin:
    try:
        print(json.dumps(answer(json.loads(line))))
    except Exception as error:
        condition = error.getCondition() if isinstance(error, CapturedException) else None
        named = condition and not condition.startswith('_LEGACY')
        print(json.dumps({'error': condition if named else '*', 'message': str(error).split('\n')[0]}))
