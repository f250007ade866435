find_package(GTest 1.12 CONFIG REQUIRED)
include(GoogleTest)

# Tests compile as a few joined sources, lightly optimised; GoogleTest's headers are most of the work.
function(atta_test_program name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE atta_islands GTest::gmock)
  target_compile_options(${name} PRIVATE -O1)
  target_compile_definitions(${name} PRIVATE ATTA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
endfunction()

atta_test_program(unit_tests colonies/*/*.cpp io/*.cpp islands/*_test.cpp)
target_link_libraries(unit_tests PRIVATE GTest::gtest_main)
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES TIMEOUT 300)

atta_test_program(rank_tests islands/ranks/*.cpp)
foreach(ranks 1 2 3 8)
  add_test(NAME Ranks.${ranks}
    COMMAND "${PROJECT_SOURCE_DIR}/scripts/mpirun" -n ${ranks} $<TARGET_FILE:rank_tests>)
  set_tests_properties(Ranks.${ranks} PROPERTIES TIMEOUT 300 RUN_SERIAL ON)
endforeach()
