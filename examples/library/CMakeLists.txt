cmake_minimum_required(VERSION 3.22)
project(depots CXX)

find_package(atta 0.1 REQUIRED)
add_executable(depots depots.cpp)
target_link_libraries(depots PRIVATE atta::atta)
add_executable(solve_file solve_file.cpp)
target_link_libraries(solve_file PRIVATE atta::atta)
