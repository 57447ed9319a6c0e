# Each dependency comes from the system, else from its repository at a pinned version.
include(FetchContent)

# Downloads sources without running their own CMake code, which would set options and add
# install rules in a parent project.
function(gwio_fetch name repository tag result)
  FetchContent_Declare(gwio_${name} GIT_REPOSITORY https://${repository}.git GIT_TAG ${tag}
                       GIT_SHALLOW TRUE GIT_SUBMODULES "" SOURCE_SUBDIR not-built)
  FetchContent_MakeAvailable(gwio_${name})
  set(${result} ${gwio_${name}_SOURCE_DIR} PARENT_SCOPE)
endfunction()

function(gwio_use_headers target name header repository tag folder)
  find_path(GWIO_${name}_INCLUDE_DIR ${header} PATH_SUFFIXES ${ARGN})
  mark_as_advanced(GWIO_${name}_INCLUDE_DIR)
  set(include_dir ${GWIO_${name}_INCLUDE_DIR})
  if(NOT include_dir)
    gwio_fetch(${name} ${repository} ${tag} root)
    set(include_dir ${root}/${folder})
  endif()
  target_include_directories(${target} SYSTEM PRIVATE ${include_dir})
endfunction()

# Links a system package, or compiles its sources into the target, so that an installed gwio
# never needs a library that was not installed.
function(gwio_use_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PACKAGE;TARGET;OLD_TARGET;LINK;REPOSITORY;TAG;INCLUDE"
                        "SOURCES;EXCLUDE;DEFINE")
  find_package(${arg_PACKAGE} QUIET)
  if(arg_OLD_TARGET AND NOT TARGET ${arg_TARGET})
    set(arg_TARGET ${arg_OLD_TARGET})
  endif()
  if(TARGET ${arg_TARGET})
    target_link_libraries(${target} PRIVATE ${arg_TARGET})
    set_property(TARGET ${target} APPEND PROPERTY GWIO_PACKAGES ${arg_PACKAGE})
    set_property(TARGET ${target} APPEND PROPERTY GWIO_LINK_FLAGS -l${arg_LINK})
    return()
  endif()
  gwio_fetch(${arg_LINK} ${arg_REPOSITORY} ${arg_TAG} root)
  list(TRANSFORM arg_SOURCES PREPEND ${root}/)
  file(GLOB sources ${arg_SOURCES})
  if(arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "/(${arg_EXCLUDE})[^/]*$")
  endif()
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -w)
  target_sources(${target} PRIVATE ${sources})
  target_compile_definitions(${target} PRIVATE ${arg_DEFINE})
  target_include_directories(${target} SYSTEM PRIVATE ${root}/${arg_INCLUDE})
endfunction()

# A macro, since only the file's own scope can enable a language.
macro(gwio_link_dependencies target)
  foreach(dependency IN ITEMS ${ARGN})
    if(dependency STREQUAL fmt)
      gwio_use_headers(${target} fmt fmt/format.h github.com/fmtlib/fmt 9.1.0 include)
      target_compile_definitions(${target} PRIVATE FMT_HEADER_ONLY)
    elseif(dependency STREQUAL fast_float)
      gwio_use_headers(${target} fast_float fast_float/fast_float.h
                       github.com/fastfloat/fast_float v3.9.0 include)
    elseif(dependency STREQUAL json)
      gwio_use_headers(${target} json nlohmann/json.hpp github.com/nlohmann/json v3.11.2 include)
    elseif(dependency STREQUAL cli11)
      gwio_use_headers(${target} cli11 CLI/CLI.hpp github.com/CLIUtils/CLI11 v2.1.2 include)
    elseif(dependency STREQUAL catch2)
      gwio_use_headers(${target} catch2 catch2/catch.hpp github.com/catchorg/Catch2 v2.13.10
                       single_include)
    elseif(dependency STREQUAL eigen)
      gwio_use_headers(${target} eigen Eigen/Sparse gitlab.com/libeigen/eigen 3.4.0 . eigen3)
    elseif(dependency STREQUAL pugixml)
      gwio_use_library(${target} PACKAGE pugixml TARGET pugixml::pugixml LINK pugixml
                       REPOSITORY github.com/zeux/pugixml TAG v1.13 INCLUDE src SOURCES src/*.cpp)
    elseif(dependency STREQUAL muparser)
      gwio_use_library(${target} PACKAGE muparser TARGET muparser::muparser LINK muparser
                       REPOSITORY github.com/beltoforion/muparser TAG v2.3.4 INCLUDE include
                       SOURCES src/*.cpp EXCLUDE "muParserDLL|muParserTest" DEFINE MUPARSER_STATIC)
    elseif(dependency STREQUAL yaml)
      gwio_use_library(${target} PACKAGE yaml-cpp TARGET yaml-cpp::yaml-cpp OLD_TARGET yaml-cpp
                       LINK yaml-cpp REPOSITORY github.com/jbeder/yaml-cpp TAG 0.8.0 INCLUDE include
                       SOURCES src/*.cpp DEFINE YAML_CPP_STATIC_DEFINE)
    elseif(dependency STREQUAL zlib)
      find_package(ZLIB QUIET)
      if(NOT ZLIB_FOUND)
        enable_language(C)
      endif()
      gwio_use_library(${target} PACKAGE ZLIB TARGET ZLIB::ZLIB LINK z
                       REPOSITORY github.com/madler/zlib TAG v1.3.1 INCLUDE . SOURCES *.c
                       EXCLUDE gz)
    elseif(dependency STREQUAL sqlite)
      # Its repository has no sources that compile as they are, so without it there is no GeoPackage.
      find_package(SQLite3 3.36 QUIET)
      if(TARGET SQLite::SQLite3)
        gwio_use_library(${target} PACKAGE SQLite3 TARGET SQLite::SQLite3 LINK sqlite3)
        target_compile_definitions(${target} PRIVATE GWIO_HAS_SQLITE)
      else()
        message(WARNING "SQLite 3.36 or later was not found, so gwio will not write GeoPackages")
      endif()
    elseif(dependency STREQUAL threads)
      find_package(Threads REQUIRED)
      target_link_libraries(${target} PRIVATE Threads::Threads)
      set_property(TARGET ${target} APPEND PROPERTY GWIO_PACKAGES Threads)
    endif()
  endforeach()
endmacro()
