find_package(GTest 1.12 CONFIG REQUIRED)
include(GoogleTest)

# Tests compile as a few joined sources, lightly optimised; GoogleTest's headers are most of the work.
function(atta_test_settings target)
  target_link_libraries(${target} PUBLIC atta_islands GTest::gmock)
  target_compile_options(${target} PRIVATE -O1)
  target_compile_definitions(${target} PRIVATE ATTA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ATTA_UNITY})
endfunction()

function(atta_test_program name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/device_test.cpp$")
  add_executable(${name} ${sources})
  atta_test_settings(${name})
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

# The kernels, built by the host compiler against the emulator's cuda_runtime.h. Being objects, they
# take the place of the library's own in whatever links them.
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS context)
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/colonies/*.cu")
set_source_files_properties(${kernels} PROPERTIES LANGUAGE CXX)
add_library(emulator STATIC emulator/grid.cpp emulator/hooks.cpp emulator/memory.cpp emulator/runtime.cpp)
target_include_directories(emulator BEFORE PUBLIC emulator)
target_link_libraries(emulator PUBLIC atta_colonies Boost::context)
target_compile_options(emulator PRIVATE -O2)

add_library(emulated_kernels OBJECT ${kernels})
target_link_libraries(emulated_kernels PUBLIC emulator)
target_compile_definitions(emulated_kernels PRIVATE ATTA_BACKEND="emulated")
# See emulator/hooks.cpp. Jump threading copies calls, which lanes would then seem to make apart.
target_compile_options(emulated_kernels PUBLIC -O1 -g1 -fno-sanitize=address -fsanitize=thread
  -Wno-unknown-pragmas $<$<AND:$<CXX_COMPILER_ID:GNU>,$<NOT:$<BOOL:${ATTA_FOR_TIDY}>>>:-fno-thread-jumps>)
set_target_properties(emulator emulated_kernels PROPERTIES UNITY_BUILD ${ATTA_UNITY} UNITY_BUILD_BATCH_SIZE 32)

add_executable(atta_emulated)
target_link_libraries(atta_emulated PRIVATE emulated_kernels atta_cli)

file(GLOB device_tests CONFIGURE_DEPENDS gpu/*.cpp colonies/*/device_test.cpp)
add_library(device_suite OBJECT ${device_tests})
atta_test_settings(device_suite)

atta_test_program(emulated_tests emulator/*_test.cpp)
target_link_libraries(emulated_tests PRIVATE emulated_kernels device_suite)
gtest_discover_tests(emulated_tests TEST_PREFIX Emulated. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
  PROPERTIES TIMEOUT 600)

add_executable(gpu_tests)
target_link_libraries(gpu_tests PRIVATE device_suite)
add_test(NAME RealGpu COMMAND gpu_tests)
set_tests_properties(RealGpu PROPERTIES LABELS gpu TIMEOUT 600 SKIP_RETURN_CODE 77)

add_subdirectory(fuzz)

# So that the linter sees them; a test builds them against an installed copy.
add_library(library_example OBJECT EXCLUDE_FROM_ALL ../examples/library/depots.cpp ../examples/library/solve_file.cpp)
set_target_properties(library_example PROPERTIES UNITY_BUILD OFF)
target_include_directories(library_example PRIVATE ../io)
target_link_libraries(library_example PRIVATE atta_colonies)

# For bench/run.py network_step.
add_executable(network_step ../bench/network_step.cpp)
target_link_libraries(network_step PRIVATE atta_colonies)
