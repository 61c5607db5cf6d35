#!/usr/bin/env bash
# manual.sh COMMAND PAGE [MPIRUN]: runs a page's sh blocks as written, in order, in an empty folder.
# Commands that build, install or take minutes stand in bash blocks instead.
set -euo pipefail
command=$1 page=$2 launcher=${3:-}

# shellcheck disable=SC2016
lines=$(sed -n '/^```sh$/,/^```$/{/^```/!p}' "$page")
[[ -n $lines ]] || exit 77
[[ -n $launcher || $lines != *mpirun* ]] || exit 77

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
ln -s "$(dirname "$(realpath "$0")")/../data" "$scratch/data"
cd "$scratch"
PATH=$(dirname "$command"):$PATH

# On this machine and over loopback only.
# shellcheck disable=SC2317
mpirun() {
  "$launcher" --allow-run-as-root --oversubscribe --mca plm isolated --mca pml ob1 --mca btl self,tcp \
    --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo --mca orte_tmpdir_base "$scratch" "$@"
}

set -x
eval "$lines"
