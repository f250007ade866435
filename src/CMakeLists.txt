file(GLOB island_sources CONFIGURE_DEPENDS islands/*.cpp)
add_library(atta_islands STATIC ${island_sources})
target_link_libraries(atta_islands PUBLIC atta_io PRIVATE MPI::MPI_CXX)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(atta ${cli_sources})
target_link_libraries(atta PRIVATE atta_islands CLI11::CLI11)
set_target_properties(atta PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

set(commit unknown)
if(EXISTS "${PROJECT_SOURCE_DIR}/.git/logs/HEAD")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/.git/logs/HEAD")
  execute_process(COMMAND git rev-parse --short HEAD WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
set_property(SOURCE cli/environment.cpp PROPERTY COMPILE_DEFINITIONS
  ATTA_VERSION="${PROJECT_VERSION}"
  ATTA_COMMIT="${commit}"
  ATTA_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
  ATTA_BUILD_TYPE="$<CONFIG>")
