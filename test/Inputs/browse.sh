#!/usr/bin/env bash
# browse.sh PAGE FLAG... opens a file in headless Chromium.
set -euo pipefail
profile=$(mktemp -d)
trap 'rm -rf "$profile"' EXIT
flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
  --disable-background-networking --disable-component-update)
((EUID != 0)) || flags+=(--no-sandbox)
chromium "${flags[@]}" --user-data-dir="$profile" "${@:2}" \
  "file://$(realpath "$1")" 2>/dev/null
