#!/usr/bin/env bash
# Tests against other implementations: moto's S3 server on the loopback address, Python's deltalake, and its codecs.
set -euo pipefail
cd "$(dirname "$0")/../../.."
venv="${TMPDIR:-/tmp}/flintframe-storage-venv"
if [ ! -e "$venv/installed" ]; then
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r test/storage/services/requirements.txt
  touch "$venv/installed"
fi
# Nothing may use this machine's own credentials, or ask an instance metadata service.
unset "${!AWS_@}"
export AWS_EC2_METADATA_DISABLED=true AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null NO_PROXY=127.0.0.1
STORAGE_PYTHON="$venv/bin/python" npx ava --config test/storage/services/ava.config.js "$@"
