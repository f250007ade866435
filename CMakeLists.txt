cmake_minimum_required(VERSION 3.22)
project(atta VERSION 0.1.0 LANGUAGES C CXX)

option(ATTA_TESTS "Build the tests" OFF)
option(ATTA_UNITY "Join sources, which builds several times as fast" ON)
option(ATTA_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 10 CACHE STRING "Sources that are joined into one; 0 is all")

include(cmake/dependencies.cmake)
include(cmake/cuda.cmake)
include(cmake/workbooks.cmake)

# No fused multiply-add: results must not depend on the instruction set.
add_compile_options(
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;-Wno-missing-field-initializers;-ffp-contract=off;-fno-math-errno>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${ATTA_WERROR}>>:-Werror>")

add_subdirectory(colonies)
add_subdirectory(io)
add_subdirectory(src)
include(cmake/install.cmake)

if(ATTA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
