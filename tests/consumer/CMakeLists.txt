# A project outside gwio. It takes an installed gwio, or builds the one in GWIO_FOLDER or at GWIO_URL.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(GWIO_URL OR GWIO_FOLDER)
  set(flags_before "${CMAKE_CXX_FLAGS}|${CMAKE_BUILD_TYPE}|${CMAKE_CXX_STANDARD}")
  if(GWIO_FOLDER)
    add_subdirectory(${GWIO_FOLDER} gwio)
  else()
    include(FetchContent)
    FetchContent_Declare(gwio GIT_REPOSITORY ${GWIO_URL} GIT_TAG main)
    FetchContent_MakeAvailable(gwio)
  endif()
  if(TARGET femconv OR TARGET gwio_tests
     OR NOT flags_before STREQUAL "${CMAKE_CXX_FLAGS}|${CMAKE_BUILD_TYPE}|${CMAKE_CXX_STANDARD}")
    message(FATAL_ERROR "As a subproject, gwio must add no tools or tests, and set no flags")
  endif()
else()
  find_package(gwio 0.1 REQUIRED COMPONENTS solver)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE gwio::gwio gwio::solver)

add_executable(one_family one_family.cpp)
target_link_libraries(one_family PRIVATE gwio::gmsh)
