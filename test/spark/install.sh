#!/usr/bin/env bash
# Installs PySpark once, outside the project, and prints its folder. SPARK_VERSION picks another version.
# Needs Python 3, Java 17 and Maven.
set -euo pipefail
version=${SPARK_VERSION:-4.0.5}
folder=${FLINTFRAME_SPARK:-${TMPDIR:-/tmp}/flintframe-spark-$version}
if [ ! -e "$folder/installed" ]; then
  python3 -m venv "$folder" >&2
  "$folder/bin/pip" install --quiet "pyspark==$version" >&2
  mvn --quiet --batch-mode dependency:copy "-Dartifact=org.apache.spark:spark-avro_2.13:$version" \
    "-DoutputDirectory=$(echo "$folder"/lib/*/site-packages/pyspark/jars)" >&2
  touch "$folder/installed"
fi
echo "$folder"
