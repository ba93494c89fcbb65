#!/bin/sh
# Starts kaskd in the clone that the pre-commit framework makes of this repository, and builds it on first use.
clone=$(cd "${0%/*}/.." && pwd)
if [ ! -f "$clone/dist/built" ]; then
  echo "kaskd: building this version, once" >&2
  (
    cd "$clone" &&
      npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel error &&
      node scripts/build.js --quick &&
      : >dist/built
  ) </dev/null >&2 || {
    echo "kaskd: $1 check skipped: kaskd could not be built. It needs Node and npm." >&2
    exit 0
  }
fi
if ! command -v node >/dev/null 2>&1; then
  echo "kaskd: $1 check skipped: Node is not on this program's PATH." >&2
  exit 0
fi
exec node "$clone/bin/kaskd.js" "$@"
