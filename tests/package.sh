#!/usr/bin/env bash
# package.sh BUILD: packs the build, and uses the command and the library from each package alone.
set -euo pipefail
build=$1
root=$(dirname "$(realpath "$0")")/..
command -v dpkg-shlibdeps >/dev/null || exit 77
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cpack --config "$build/CPackConfig.cmake" -B . >/dev/null
mkdir tarball
tar -xf ./*.tar.gz -C tarball --strip-components=1
dpkg-deb --extract ./*.deb deb
dpkg-deb --field ./*.deb Depends | grep libpugixml | grep -Ev 'mpi|cusparse|cuda'

for prefix in "$scratch/tarball" "$scratch/deb/usr"; do
  ldd "$prefix/bin/lambdaplan" | grep "libhighs.* => $prefix/"
  "$prefix/bin/lambdaplan" --version | grep -E '^lambdaplan [0-9]+\.[0-9]+\.[0-9]+$'
  "$prefix/bin/lambdaplan" groom "$prefix/share/doc/lambdaplan/data/groom-nsfnet13.json" \
    --iterations 20 --quiet | grep "plan, verified"
  test -s "$prefix/share/doc/lambdaplan/THIRD-PARTY-NOTICES.md"
done

cmake -S tarball/share/doc/lambdaplan/examples/groom -B example -G Ninja \
  -DCMAKE_PREFIX_PATH="$scratch/tarball"
cmake --build example
example/groom_example "$root/tests/samples/triangle.sndlib.txt" plan.json
tarball/bin/lambdaplan verify plan.json
