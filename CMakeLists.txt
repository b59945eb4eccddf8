cmake_minimum_required(VERSION 3.25)
project(Swarf VERSION 0.1.0 DESCRIPTION "Workbench for machining process planning" LANGUAGES C CXX)

option(SWARF_WERROR "Treat warnings as errors" OFF)
option(SWARF_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SWARF_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
option(SWARF_FUZZ "Build the libFuzzer targets (needs clang++; implies SWARF_SANITIZE)" OFF)
option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(CMAKE_UNITY_BUILD "Compile each folder as one file: a quicker first build, slower rebuilds" ON)

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)

include(cmake/package.cmake)

if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
