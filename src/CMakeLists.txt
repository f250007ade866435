file(GLOB island_sources CONFIGURE_DEPENDS islands/*.cpp)
add_library(atta_islands STATIC ${island_sources})
target_link_libraries(atta_islands PUBLIC atta_io PRIVATE MPI::MPI_CXX OpenMP::OpenMP_CXX)

file(GLOB study_sources CONFIGURE_DEPENDS setup/*.cpp studies/*.cpp)
add_library(atta_studies STATIC ${study_sources})
target_link_libraries(atta_studies PUBLIC atta_islands)

file(GLOB planning_sources CONFIGURE_DEPENDS planning/*.cpp)
add_library(atta_planning STATIC ${planning_sources})
target_link_libraries(atta_planning PUBLIC atta_studies)
target_compile_options(atta_planning PRIVATE $<$<CONFIG:Release>:-O2>)

# Objects, so that the tests can link the same program with an emulated GPU.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(atta_cli OBJECT ${cli_sources})
target_link_libraries(atta_cli PUBLIC atta_planning PRIVATE CLI11::CLI11)

foreach(cold atta_islands atta_studies atta_cli)
  target_compile_options(${cold} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
# Where nothing is hot, joined sources spare most of the build's time.
set_target_properties(atta_io atta_islands atta_studies atta_planning atta_cli PROPERTIES UNITY_BUILD ${ATTA_UNITY})
set_source_files_properties(islands/mailbox.cpp cli/environment.cpp cli/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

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
