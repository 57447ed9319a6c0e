# Gives a target the project's settings and every source below some folders.
# In a unity build, each folder is one translation unit.
function(gwio_add_sources target)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/\\1/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  gwio_configure(${target})
endfunction()

function(gwio_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  if(MSVC)
    target_compile_options(${target} PRIVATE /utf-8)
  else()
    # Fused multiply-add would make results differ from one processor to the next.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off
                           -Wno-missing-field-initializers
                           $<$<BOOL:${GWIO_WARNINGS_AS_ERRORS}>:-Werror>)
    # GCC 12 reports overlaps and overflows inside libstdc++'s strings that cannot happen.
    target_compile_options(${target} PRIVATE
                           $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>)
  endif()
  # Only programs, since a library should leave its user's pow alone.
  get_target_property(type ${target} TYPE)
  if(MINGW AND type STREQUAL EXECUTABLE)
    set(pow ${PROJECT_SOURCE_DIR}/packaging/windows/pow.cpp)
    target_sources(${target} PRIVATE ${pow})
    set_source_files_properties(${pow} PROPERTIES COMPILE_OPTIONS -fno-builtin)
  endif()
  if(GWIO_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <filesystem>
                              <functional> <map> <memory> <numeric> <optional> <set> <span>
                              <string> <thread> <unordered_map> <unordered_set> <variant> <vector>)
  endif()
endfunction()

function(gwio_offer_headers target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

function(gwio_compile_library target)
  gwio_add_sources(${target} ${ARGN})
  gwio_offer_headers(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  set_target_properties(${target} PROPERTIES
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON POSITION_INDEPENDENT_CODE ON)
  if(BUILD_SHARED_LIBS)
    target_compile_definitions(${target} PUBLIC GWIO_SHARED)
  endif()
endfunction()

function(gwio_add_library target)
  add_library(${target})
  gwio_compile_library(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
endfunction()

# Puts compiled objects into a library, with what they need when they are linked.
function(gwio_take_objects target objects)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:${objects}>)
  get_property(libraries TARGET ${objects} PROPERTY LINK_LIBRARIES)
  target_link_libraries(${target} PRIVATE ${libraries})
  foreach(property IN ITEMS GWIO_PACKAGES GWIO_LINK_FLAGS)
    get_property(values TARGET ${objects} PROPERTY ${property})
    set_property(TARGET ${target} APPEND PROPERTY ${property} ${values})
  endforeach()
endfunction()

# The core or a family: gwio::<part>, built from FOLDERS, on top of the part ON, with the
# dependencies in USES. Parts call each other's internal functions, which a shared library hides,
# so they are always static. A macro, like gwio_link_dependencies.
macro(gwio_add_part part)
  cmake_parse_arguments(part "" "" "ON;FOLDERS;USES" ${ARGN})
  list(APPEND GWIO_PARTS ${part})
  add_library(gwio_${part}_objects OBJECT)
  gwio_compile_library(gwio_${part}_objects ${part_FOLDERS})
  target_compile_definitions(gwio_${part}_objects PRIVATE gwio_EXPORTS)
  gwio_link_dependencies(gwio_${part}_objects fmt fast_float ${part_USES})

  add_library(gwio_${part} STATIC)
  add_library(gwio::${part} ALIAS gwio_${part})
  set_target_properties(gwio_${part} PROPERTIES EXPORT_NAME ${part} LINKER_LANGUAGE CXX)
  gwio_offer_headers(gwio_${part})
  gwio_take_objects(gwio_${part} gwio_${part}_objects)
  foreach(base IN LISTS part_ON)
    target_link_libraries(gwio_${part} PUBLIC gwio_${base})
    get_property(base_packages TARGET gwio_${base} PROPERTY GWIO_PACKAGES)
    set_property(TARGET gwio_${part} APPEND PROPERTY GWIO_PACKAGES ${base_packages})
  endforeach()
endmacro()
