# For scripts/setup: configuring this fails if atta's build would find no HiGHS.
cmake_minimum_required(VERSION 3.22)
project(find_highs LANGUAGES C CXX)
include(find.cmake)
if(NOT highs_FOUND)
  message(FATAL_ERROR "HiGHS was not found")
endif()
