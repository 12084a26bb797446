#!/usr/bin/env bash
# Installs pyarrow, Polars and DuckDB in the temporary folder, once, and exchanges files with them.
set -euo pipefail
cd "$(dirname "$0")/../.."

peers="${TMPDIR:-/tmp}/flintframe-peers"
[ -x "$peers/bin/pip" ] || python3 -m venv "$peers"
"$peers/bin/pip" install --quiet --disable-pip-version-check -r test/exchange/requirements.txt
PEERS_PYTHON="$peers/bin/python" npx ava --config test/exchange/ava.config.js "$@"
