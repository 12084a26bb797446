#!/usr/bin/env bash
# Starts a real Spark Connect server on the loopback address, runs test/connect/*.spark.js against it, and stops it.
# SPARK_VERSION picks the server's version.
set -euo pipefail
cd "$(dirname "$0")/../.."
spark=$(bash test/spark/install.sh)
scratch=$(mktemp -d)
port=$(node -e "const s = net.createServer().listen(0, '127.0.0.1', () => { console.log('%s', String(s.address().port)); s.close(); })")

(
  cd "$scratch"
  # The zone and ANSI mode are not ours, so that the tests show that a session sets its own.
  SPARK_LOCAL_IP=127.0.0.1 PATH="$spark/bin:$PATH" exec spark-submit --master 'local[2]' --driver-memory 3g \
    --conf spark.connect.grpc.binding.address=127.0.0.1 --conf spark.connect.grpc.binding.port="$port" \
    --conf spark.sql.session.timeZone=Asia/Tokyo --conf spark.sql.ansi.enabled=false \
    --conf spark.ui.enabled=false --conf spark.sql.shuffle.partitions=1 \
    --class org.apache.spark.sql.connect.service.SparkConnectServer spark-internal
) >"$scratch/server.log" 2>&1 &
server=$!
trap 'kill "$server" 2>/dev/null || true; wait "$server" || true; rm -rf "$scratch"' EXIT

deadline=$((SECONDS + 300))
until (: <>"/dev/tcp/127.0.0.1/$port") 2>/dev/null; do
  if ! kill -0 "$server" 2>/dev/null || ((SECONDS > deadline)); then
    cat "$scratch/server.log" >&2
    exit 1
  fi
  sleep 1
done

SPARK_REMOTE="sc://127.0.0.1:$port" SPARK_PYTHON="$spark/bin/python" npx ava --config test/connect/ava.config.js "$@"
