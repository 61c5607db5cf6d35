#!/usr/bin/env bash
# wheel.sh [ARGUMENTS OF pip wheel]: builds a wheel, and uses it in a fresh environment elsewhere.
set -euo pipefail
root=$(dirname "$(realpath "$0")")/..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PYTHONPATH

python3 -m venv env
env/bin/pip wheel --quiet --disable-pip-version-check --no-deps "$@" "$root"
env/bin/pip install --quiet --disable-pip-version-check --no-index ./*.whl

# It may need nothing of the system's but what any Linux has.
ldd env/lib/*/site-packages/lambdaplan/_core.*.so >libraries
grep "libhighs.* => $scratch/" libraries
if grep -Ev "=> $scratch/|linux-vdso|ld-linux|lib(c|m|dl|rt|z|pthread|gcc_s|stdc\+\+)\.so" libraries; then
  exit 1
fi
test -s env/lib/*/site-packages/lambdaplan/_models.pyi
test -s env/lib/*/site-packages/lambdaplan-*.dist-info/licenses/highs.txt

env/bin/python -c 'import sys, lambdaplan as lp; lp.groom(sys.argv[1]).save("plan.json")' \
  "$root/tests/format1/groom.json"
env/bin/lambdaplan verify plan.json
