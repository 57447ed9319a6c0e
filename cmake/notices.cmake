# The licence notices that must go with a program or a module that has the libraries inside it.
include_guard()

# Installs the files of one library's notice as FOLDER/NAME.txt. The rest are options of install().
function(gwio_install_notice folder name home files)
  set(text "${name}\nIts source code is at https://${home}\n")
  foreach(file IN LISTS files)
    file(READ ${file} notice)
    string(APPEND text "\n${notice}")
  endforeach()
  # Debian leaves out the texts that it keeps in one place. The GPL there is for its own scripts.
  string(REGEX MATCHALL "/usr/share/common-licenses/(Apache|CC0|MPL)-[0-9]\\.[0-9]" common "${text}")
  list(REMOVE_DUPLICATES common)
  foreach(file IN LISTS common)
    file(READ ${file} notice)
    string(APPEND text "\n${notice}")
  endforeach()
  if(NOT files)
    install(CODE "message(WARNING \"The licence of ${name} was not found. Add it before you pass this on.\")"
            ${ARGN})
  endif()
  file(WRITE ${PROJECT_BINARY_DIR}/notices/${name}.txt "${text}")
  install(FILES ${PROJECT_BINARY_DIR}/notices/${name}.txt DESTINATION ${folder} ${ARGN})
endfunction()

# Each notice comes from the sources that were fetched, else from Debian's package.
function(gwio_install_notices folder)
  # The name, the name that gwio_fetch was given, Debian's package, and the home of the sources.
  set(libraries
      "CLI11 cli11 libcli11-dev github.com/CLIUtils/CLI11"
      "Eigen eigen libeigen3-dev gitlab.com/libeigen/eigen"
      "fast_float fast_float libfast-float-dev github.com/fastfloat/fast_float"
      "fmt fmt libfmt-dev github.com/fmtlib/fmt"
      "muparser muparser libmuparser-dev github.com/beltoforion/muparser"
      "nlohmann-json json nlohmann-json3-dev github.com/nlohmann/json"
      "pugixml pugixml libpugixml-dev github.com/zeux/pugixml"
      "yaml-cpp yaml-cpp libyaml-cpp-dev github.com/jbeder/yaml-cpp")
  if(MINGW)
    list(APPEND libraries "zlib z libz-mingw-w64-dev github.com/madler/zlib"
         "MinGW-w64 - mingw-w64-common www.mingw-w64.org" "GCC - gcc-mingw-w64-base gcc.gnu.org")
  else()
    list(APPEND libraries "zlib z zlib1g-dev github.com/madler/zlib")
  endif()
  # SQLite is in the public domain, and asks for no notice.
  foreach(library IN LISTS libraries)
    separate_arguments(library)
    list(POP_FRONT library name fetched package home)
    FetchContent_GetProperties(gwio_${fetched} SOURCE_DIR root POPULATED is_fetched)
    if(is_fetched)
      file(GLOB files LIST_DIRECTORIES false ${root}/[Ll][Ii][Cc][Ee][Nn][Ss][Ee]* ${root}/COPYING*)
    else()
      file(GLOB files /usr/share/doc/${package}/copyright)
    endif()
    gwio_install_notice(${folder} ${name} ${home} "${files}" ${ARGN})
  endforeach()
endfunction()

# `root` is the folder of nanobind's Python package.
function(gwio_install_nanobind_notices folder root)
  file(GLOB files ${root}/../nanobind-*.dist-info/licenses/LICENSE)
  gwio_install_notice(${folder} nanobind github.com/wjakob/nanobind "${files}" ${ARGN})
  # nanobind has robin-map inside it, whose notice comes only as the first comment of a header.
  file(GLOB files ${root}/ext/robin_map/include/tsl/robin_map.h)
  if(files)
    file(READ ${files} header)
    string(FIND "${header}" "#ifndef" end)
    string(SUBSTRING "${header}" 0 ${end} notice)
    set(files ${PROJECT_BINARY_DIR}/notices/robin_map.h)
    file(WRITE ${files} "${notice}")
  endif()
  gwio_install_notice(${folder} robin-map github.com/Tessil/robin-map "${files}" ${ARGN})
endfunction()
