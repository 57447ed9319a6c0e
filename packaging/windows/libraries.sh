#!/usr/bin/env bash
# usage: libraries.sh FOLDER
# Debian has only zlib built for MinGW. This lays out the other libraries in FOLDER, from Debian's
# packages, with a file debian.cmake that points CMake at them.
set -euo pipefail
mkdir -p "$1"
cd "$1"
[[ ! -f debian.cmake ]] || exit 0
rm -rf apt include lib sources
mkdir -p apt/lists/partial include lib sources

# Not all of /usr/include, which has Linux's own headers too.
ln -s /usr/include/{CLI,catch2,eigen3,fast_float,fmt,nlohmann} include

# apt gets lists of its own, so that the system's settings need no deb-src line and do not change.
# shellcheck disable=SC2016
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' \
  'Identifier: Packages' 'Origin: Debian' 'Component: main' | sort -u >apt/sources.list
if [[ ! -s apt/sources.list ]]; then
  echo "apt has no list of Debian's packages; run apt-get update first" >&2
  exit 1
fi
apt=(apt-get -qq -o "Dir::Etc::SourceList=$PWD/apt/sources.list" -o Dir::Etc::SourceParts=-
  -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt")
echo "Downloading with apt-get: the sources of muparser, pugixml, sqlite3 and yaml-cpp"
"${apt[@]}" update
for name in muparser pugixml sqlite3 yaml-cpp; do
  (cd apt && "${apt[@]}" source --download-only "$name" >/dev/null)
  # apt has checked the download against the archive's signature.
  dpkg-source -q --no-check --no-copy --extract apt/"$name"_*.dsc "sources/$name"
done

# SQLite's sources are joined into one file before they compile.
(cd sources/sqlite3 && ./configure --disable-tcl && make sqlite3.c) >sqlite.log 2>&1
# A GeoPackage keeps its spatial index in an R-tree.
x86_64-w64-mingw32-gcc-posix -O1 -w -DSQLITE_ENABLE_RTREE -DSQLITE_OMIT_LOAD_EXTENSION \
  -c sources/sqlite3/sqlite3.c -o lib/sqlite3.o
x86_64-w64-mingw32-ar rcs lib/libsqlite3.a lib/sqlite3.o
cp sources/sqlite3/sqlite3.h include

cat >debian.cmake <<'TEXT'
set(CMAKE_FIND_ROOT_PATH ${CMAKE_CURRENT_LIST_DIR} CACHE PATH "")
set(CMAKE_PREFIX_PATH ${CMAKE_CURRENT_LIST_DIR} CACHE PATH "")
foreach(name IN ITEMS muparser pugixml yaml-cpp)
  string(TOUPPER ${name} upper)
  set(FETCHCONTENT_SOURCE_DIR_GWIO_${upper} ${CMAKE_CURRENT_LIST_DIR}/sources/${name} CACHE PATH "")
endforeach()
TEXT
