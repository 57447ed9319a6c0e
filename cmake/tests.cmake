if(BUILD_SHARED_LIBS)
  message(FATAL_ERROR "The tests reach internal functions, so they need a static build")
endif()

add_executable(gwio_tests)
gwio_add_sources(gwio_tests tests/support tests/text tests/model tests/ops tests/forms tests/formats
                 tests/solver tests/femconv tests/robustness fuzz/checks)
# The runner must see Catch2's header first, and alone.
set_source_files_properties(tests/support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(gwio_tests PRIVATE src tests)
target_link_libraries(gwio_tests PRIVATE gwio::solver)
gwio_link_dependencies(gwio_tests catch2 json pugixml zlib)
target_compile_definitions(gwio_tests PRIVATE GWIO_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           GWIO_FEMCONV="$<TARGET_FILE:femconv>")
if(NOT MSVC)
  # Optimising test code, or checking Catch2's macros with UBSan, takes longer than it is worth.
  target_compile_options(gwio_tests PRIVATE -O0 $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=undefined>)
endif()
if(GWIO_PRECOMPILE)
  target_precompile_headers(gwio_tests PRIVATE <catch2/catch.hpp>)
endif()
add_dependencies(gwio_tests femconv)
add_test(NAME gwio_tests COMMAND gwio_tests)

file(GLOB examples CONFIGURE_DEPENDS docs/examples/*.cpp)
# The consumer has a project of its own; this target is for the compiler's and clang-tidy's checks.
foreach(source IN LISTS examples ITEMS tests/consumer/consumer.cpp tests/consumer/one_family.cpp)
  cmake_path(GET source STEM name)
  add_executable(example_${name} EXCLUDE_FROM_ALL ${source})
  gwio_configure(example_${name})
  set_target_properties(example_${name} PROPERTIES UNITY_BUILD OFF PRECOMPILE_HEADERS "")
  target_link_libraries(example_${name} PRIVATE gwio::solver)
  if(source IN_LIST examples)
    add_dependencies(gwio_tests example_${name})
  endif()
endforeach()

add_executable(gwio_bench EXCLUDE_FROM_ALL)
gwio_add_sources(gwio_bench tests/bench)
target_include_directories(gwio_bench PRIVATE src tests)
target_link_libraries(gwio_bench PRIVATE gwio::gwio)
gwio_link_dependencies(gwio_bench fmt fast_float zlib)

# Only the threaded tests, so that a ThreadSanitizer build stays small.
add_executable(gwio_thread_tests EXCLUDE_FROM_ALL tests/support/main.cpp tests/support/testing.cpp
               tests/support/grid.cpp tests/text/threads_test.cpp)
gwio_configure(gwio_thread_tests)
set_target_properties(gwio_thread_tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(gwio_thread_tests PRIVATE src tests)
target_link_libraries(gwio_thread_tests PRIVATE gwio::gwio)
gwio_link_dependencies(gwio_thread_tests catch2)
target_compile_definitions(gwio_thread_tests PRIVATE GWIO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
