# kaskd hook runner, format 1
# Written by `kaskd install`, which replaces it: put your own commands in the hooks beside it.
# The hooks source this file. It is POSIX sh, safe under `set -eu`, and every name in it starts with kaskd_.

# GIT_CONFIG would point `git config` at another file.
kaskd_setting() (
  unset GIT_CONFIG
  git config "$1"
)

# Sets kaskd_node.
kaskd_find_node() {
  kaskd_node=node
  command -v node >/dev/null 2>&1 && return 0
  kaskd_node=$(kaskd_setting kaskd.node) && [ -x "$kaskd_node" ]
}

# Sets kaskd_bin to the entry script of the kaskd that the package in folder $1 uses, or else to this clone's own.
kaskd_find_bin() {
  kaskd_pnp=
  kaskd_dir=./$1
  while :; do
    kaskd_bin=$kaskd_dir/node_modules/kaskd/bin/kaskd.js
    [ -f "$kaskd_bin" ] && return 0
    # Yarn Plug'n'Play has no node_modules: its map knows where the package is.
    if [ -f "$kaskd_dir/.pnp.cjs" ] && kaskd_bin=$("$kaskd_node" -p '
      const [map, from] = process.argv.slice(1).map((file) => path.resolve(file));
      require(map).resolveRequest("kaskd/package.json", from).replace(/package.json$/, "bin/kaskd.js")
    ' "$kaskd_dir/.pnp.cjs" "./$1/package.json" 2>/dev/null); then
      kaskd_pnp=$kaskd_dir/.pnp
      return 0
    fi
    [ "$kaskd_dir" = . ] && break
    kaskd_dir=${kaskd_dir%/*}
  done
  kaskd_bin=$(kaskd_setting kaskd.bin) && [ -f "$kaskd_bin" ]
}

kaskd_start() {
  if [ -z "$kaskd_pnp" ]; then
    "$kaskd_node" "$kaskd_bin" "$@"
  elif [ -f "$kaskd_pnp.loader.mjs" ]; then
    "$kaskd_node" --require "$kaskd_pnp.cjs" --no-warnings --loader "$kaskd_pnp.loader.mjs" "$kaskd_bin" "$@"
  else
    "$kaskd_node" --require "$kaskd_pnp.cjs" "$kaskd_bin" "$@"
  fi
}

# kaskd_hook HOOK ROOT PACKAGE [--config=FILE] [GIT'S ARGUMENTS]
# ROOT is the folder to analyse and PACKAGE the one that depends on kaskd. Paths start at the top of the work tree.
# Ends the hook when kaskd refuses. Otherwise it returns, and the rest of the hook runs.
kaskd_hook() {
  [ "${KASKD_SKIP-}" = 1 ] && return 0
  if ! kaskd_find_node; then
    echo "kaskd: $1 check skipped: Node is not on this program's PATH." >&2
    echo '  To fix it, run this in a terminal: git config --global kaskd.node "$(node -p process.execPath)"' >&2
    return 0
  fi
  if ! kaskd_find_bin "$3"; then
    echo "kaskd: $1 check skipped: kaskd is not installed here." >&2
    echo "  Install the project's packages or run kaskd install. If kaskd is gone for good, delete its line in $0." >&2
    return 0
  fi

  kaskd_name=$1
  kaskd_root=$2
  shift 3
  [ "$kaskd_root" = . ] || set -- "--root=$kaskd_root" "$@"
  kaskd_refs=
  if [ "$kaskd_name" = pre-push ] && [ ! -t 0 ]; then kaskd_refs=$(cat); fi

  kaskd_status=0
  if [ -z "$kaskd_refs" ]; then
    kaskd_start "$kaskd_name" "$@" </dev/null || kaskd_status=$?
  else
    kaskd_start "$kaskd_name" "$@" <<KASKD_REFS || kaskd_status=$?
$kaskd_refs
KASKD_REFS
    # Git sends the ref lines once, and later commands (git lfs pre-push) need them too.
    exec <<KASKD_REFS
$kaskd_refs
KASKD_REFS
  fi

  case $kaskd_status in
    0) ;;
    126 | 127) echo "kaskd: $kaskd_name check skipped: Node could not be started. Run: kaskd doctor" >&2 ;;
    132 | 133 | 134 | 135 | 136 | 137 | 139) echo "kaskd: $kaskd_name check skipped: Node crashed ($kaskd_status)." >&2 ;;
    *) exit "$kaskd_status" ;;
  esac
}
