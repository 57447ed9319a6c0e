# Runs when the Python package is installed on Linux. It copies in each shared library that the
# module and the program need, other than the system's C and C++ ones. The copies get names of
# their own, so that no other package in the process is handed one in place of its own version.
set(package "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/gwio")
file(GET_RUNTIME_DEPENDENCIES MODULES "${module}" EXECUTABLES "${program}"
     RESOLVED_DEPENDENCIES_VAR libraries
     PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+|c\\+\\+|c\\+\\+abi)\\.so")

set(renamings)
foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME name)
  list(APPEND renamings --replace-needed "${name}" "gwio-${name}")
endforeach()

# Older versions of patchelf go wrong when they are given several kinds of change at once.
function(use_copies file way_to_copies)
  if(renamings)
    execute_process(COMMAND "${patchelf}" ${renamings} "${file}" COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND "${patchelf}" --set-rpath "$ORIGIN${way_to_copies}" "${file}"
                    COMMAND_ERROR_IS_FATAL ANY)
  endif()
endfunction()

foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME name)
  set(copy "${package}/lib/gwio-${name}")
  file(MAKE_DIRECTORY "${package}/lib")
  file(REAL_PATH "${library}" original)
  file(COPY_FILE "${original}" "${copy}")
  file(CHMOD "${copy}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
  execute_process(COMMAND "${patchelf}" --set-soname "gwio-${name}" "${copy}" COMMAND_ERROR_IS_FATAL ANY)
  use_copies("${copy}" "")
endforeach()

cmake_path(GET module FILENAME name)
use_copies("${package}/${name}" /lib)
use_copies("${package}/bin/femconv" /../lib)
