file(GLOB island_sources CONFIGURE_DEPENDS islands/*.cpp)
add_library(atta_islands STATIC ${island_sources})
target_link_libraries(atta_islands PUBLIC atta_io PRIVATE MPI::MPI_CXX)

# Objects, so that the tests can link the same program with an emulated GPU.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(atta_cli OBJECT ${cli_sources})
target_link_libraries(atta_cli PUBLIC atta_islands PRIVATE CLI11::CLI11)

target_compile_options(atta_cli PRIVATE $<$<CONFIG:Release>:-O1>) # nothing here is hot

add_executable(atta)
target_link_libraries(atta PRIVATE atta_cli)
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
