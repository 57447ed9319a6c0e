#!/usr/bin/env bash
# Builds and runs the consumer outside the checkout: against the packages in build/packages, and
# against a shared build that comes from a git URL and is then installed and moved.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$root/tests/consumer" "$root/samples/valley.fem" "$root/samples/fractured-rock/rock.msh" "$work"
cd "$work"

with_cmake() {
  cmake -S consumer -B "$1" -G Ninja --log-level=WARNING "${@:2}" >/dev/null
  cmake --build "$1" -j "$(getconf _NPROCESSORS_ONLN)" | tail -n 30 | { grep -v '^\[' || true; }
  "$1/consumer" valley.fem
  "$1/one_family" rock.msh
  if { ldd "$1/one_family"; nm -C "$1/one_family"; } |
    grep -E 'pugi|muparser|sqlite|libgwio|gwio::(feflow|flow123d|ftrans|vtk)::'; then
    echo "a program on gwio::gmsh links another family" >&2
    exit 1
  fi
}

with_pkg_config() {
  local flags
  read -ra flags < <(PKG_CONFIG_PATH=$(dirname "$(find "$1" -name gwio.pc)") \
    pkg-config --cflags --libs gwio-solver)
  c++ -std=c++20 consumer/consumer.cpp "${flags[@]}" -o by-pkg-config
  LD_LIBRARY_PATH=$(dirname "$(find "$1" -name 'libgwio.*' | head -n 1)") ./by-pkg-config valley.fem
}

echo "-- the .tar.gz, with find_package and pkg-config"
mkdir unpacked
tar -xzf "$root"/build/packages/gwio-*.tar.gz -C unpacked --strip-components 1
with_cmake static -DCMAKE_PREFIX_PATH="$work/unpacked"
with_pkg_config "$work/unpacked"

echo "-- the .deb"
dpkg-deb -x "$root"/build/packages/gwio_*.deb deb
deb/usr/bin/femconv check valley.fem
test -s deb/usr/share/man/man1/femconv.1
# shellcheck source=/dev/null
source deb/usr/share/bash-completion/completions/femconv
COMP_WORDS=(femconv convert --to flo) COMP_CWORD=3
_femconv deb/usr/bin/femconv
[[ ${COMPREPLY[*]} == flow123d ]]

echo "-- each public header alone"
find unpacked/include -name '*.hpp' -print0 |
  xargs -0 -n 4 -P 2 c++ -std=c++20 -fsyntax-only -x c++-header -w -I unpacked/include

echo "-- a subdirectory: the library's own build is the same as in the next step"
cmake -S consumer -B nested -G Ninja --log-level=WARNING -DGWIO_FOLDER="$root" >/dev/null
cmake --build nested --target CMakeFiles/consumer.dir/consumer.cpp.o >/dev/null

echo "-- a git URL, as a shared library"
mkdir repository
cp -r "$root"/{CMakeLists.txt,cmake,include,src} repository
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=test -c user.email=test@example.invalid commit -q -m Sources
with_cmake fetched -DGWIO_URL="file://$work/repository" -DBUILD_SHARED_LIBS=ON -DGWIO_INSTALL=ON

echo "-- that library, installed and moved"
cmake --install fetched --prefix "$work/first" >/dev/null
mv first moved
rm -r fetched
with_cmake shared -DCMAKE_PREFIX_PATH="$work/moved"
with_pkg_config "$work/moved"
nm -DC --defined-only "$(find moved -name libgwio.so)" >symbols
grep -q ' gwio::read(' symbols
if grep -E '^\S+ . (gwio::(text|io|ops|forms)::|pugi::)' symbols; then
  echo "internal symbols are exported" >&2
  exit 1
fi
echo "consumer: passed"
