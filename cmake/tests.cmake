if(BUILD_SHARED_LIBS)
  message(FATAL_ERROR "The tests reach internal functions, so they need a static build")
endif()

add_executable(gwio_tests)
gwio_add_sources(gwio_tests tests/support tests/text tests/model tests/ops tests/formats
                 tests/solver tests/femconv tests/robustness)
# The runner must see Catch2's header first, and alone.
set_source_files_properties(tests/support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(gwio_tests PRIVATE src tests)
target_link_libraries(gwio_tests PRIVATE gwio::solver)
gwio_link_dependencies(gwio_tests catch2 json zlib)
target_compile_definitions(gwio_tests PRIVATE GWIO_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           GWIO_FEMCONV="$<TARGET_FILE:femconv>")
if(NOT MSVC)
  # Optimising test code takes longer than it saves.
  target_compile_options(gwio_tests PRIVATE -O0)
endif()
if(GWIO_PRECOMPILE)
  target_precompile_headers(gwio_tests PRIVATE <catch2/catch.hpp>)
endif()
add_dependencies(gwio_tests femconv)
add_test(NAME gwio_tests COMMAND gwio_tests)
