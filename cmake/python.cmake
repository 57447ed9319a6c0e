# The target gwio_python lays the package out in python/gwio of the build folder, ready to import.
# The install component `python` is what a wheel holds.
if(BUILD_SHARED_LIBS OR NOT TARGET femconv)
  message(FATAL_ERROR "The Python package needs a static build with GWIO_TOOLS")
endif()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/gwio)
nanobind_add_module(gwio_python_module NB_SUPPRESS_WARNINGS)
gwio_add_sources(gwio_python_module python/src)
target_link_libraries(gwio_python_module PRIVATE gwio::solver)
set_target_properties(gwio_python_module PROPERTIES OUTPUT_NAME _core EXCLUDE_FROM_ALL ON
                      LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD_BATCH_SIZE 0)

file(GLOB sources CONFIGURE_DEPENDS python/gwio/*.py python/gwio/py.typed)
add_custom_target(gwio_python_code
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}/bin
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${package}
  COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:femconv> ${package}/bin
  DEPENDS femconv gwio_python_module)

# The stubs are made from the module's own signatures, so they cannot fall behind.
nanobind_add_stub(gwio_python_stubs EXCLUDE_FROM_ALL MODULE _core OUTPUT ${package}/_core.pyi
                  PYTHON_PATH ${package} DEPENDS gwio_python_module)
add_custom_target(gwio_python)
add_dependencies(gwio_python gwio_python_code gwio_python_stubs)

set(in_wheel COMPONENT python EXCLUDE_FROM_ALL)
install(FILES ${sources} ${package}/_core.pyi DESTINATION gwio ${in_wheel})
install(TARGETS gwio_python_module LIBRARY DESTINATION gwio ${in_wheel})
install(PROGRAMS $<TARGET_FILE:femconv> DESTINATION gwio/bin ${in_wheel})
include(${CMAKE_CURRENT_LIST_DIR}/notices.cmake)
gwio_install_notices(gwio/licences ${in_wheel})
gwio_install_nanobind_notices(gwio/licences ${nanobind_ROOT}/.. ${in_wheel})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  cmake_path(GET Python_EXECUTABLE PARENT_PATH python_programs)
  find_program(GWIO_PATCHELF patchelf HINTS ${python_programs} REQUIRED)
  install(CODE "set(patchelf [[${GWIO_PATCHELF}]])
                set(module [[$<TARGET_FILE:gwio_python_module>]])
                set(program [[$<TARGET_FILE:femconv>]])
                include([[${PROJECT_SOURCE_DIR}/cmake/bundle.cmake]])" ${in_wheel})
endif()
