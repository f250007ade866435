file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(ATTA_HAS_CUDA)
  file(GLOB_RECURSE kernels CONFIGURE_DEPENDS *.cu)
  list(APPEND sources ${kernels})
  list(FILTER sources EXCLUDE REGEX "gpu/absent.cpp$")
endif()
add_library(atta_colonies STATIC ${sources})
# The installed library is made of the same objects.
set_target_properties(atta_colonies PROPERTIES POSITION_INDEPENDENT_CODE ON)
set_target_properties(atta_colonies PROPERTIES UNITY_BUILD ${ATTA_UNITY})
target_compile_options(atta_colonies PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-semantic-interposition -fvisibility-inlines-hidden>)
# GCC 12 imagines overreads where vectors of bytes are compared.
target_compile_options(atta_colonies PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-stringop-overread>)
target_compile_definitions(atta_colonies PRIVATE ATTA_BACKEND="cuda")
target_include_directories(atta_colonies PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(atta_colonies PUBLIC Boost::serialization atta_fmt PRIVATE highs::highs hwy::hwy OpenMP::OpenMP_CXX)

# Highway includes each of these again for each instruction set.
set_source_files_properties(trails/vector_kernels.cpp sites/bounds/lane_kernels.cpp
  sites/batch/host_walks.cpp network/bounds/dual_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Or GCC would not vectorise the walks' choices.
set_source_files_properties(sites/batch/host_walks.cpp PROPERTIES COMPILE_OPTIONS -fno-trapping-math)

# The tests' emulated kernels replace this whole object.
set_source_files_properties(gpu/absent.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
