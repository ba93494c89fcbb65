#!/bin/sh
# Starts the version of kaskd that this project pins, and installs it on first use. Written by `kaskd init`.
# To upgrade, change the commit on the next line. Each clone then runs: bin/kaskd install
kaskd_source=

set -eu
folder=${XDG_DATA_HOME:-$HOME/.local/share}/kaskd/$(printf %s "$kaskd_source" | cksum | tr ' ' -)
if [ ! -d "$folder" ]; then
  echo "kaskd: installing $kaskd_source" >&2
  # An install that fails, or two at once, must not leave half a folder.
  draft=$folder.$$
  trap 'rm -rf "$draft"' EXIT
  mkdir -p "$draft"
  npm install --prefix "$draft" --no-audit --no-fund --loglevel error "$kaskd_source" </dev/null >&2
  [ -d "$folder" ] || mv "$draft" "$folder"
  rm -rf "$draft"
fi
exec "$folder/node_modules/.bin/kaskd" "$@"
