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
target_compile_definitions(atta_colonies PRIVATE ATTA_BACKEND="cuda")
target_include_directories(atta_colonies PUBLIC "${PROJECT_SOURCE_DIR}")
target_include_directories(atta_colonies SYSTEM PUBLIC "${RANDOM123_INCLUDE_DIR}")
target_link_libraries(atta_colonies
  PUBLIC Boost::serialization fmt::fmt
  PRIVATE hwy::hwy OpenMP::OpenMP_CXX "${LEMON_LIBRARY}")
target_include_directories(atta_colonies SYSTEM PRIVATE "${LEMON_INCLUDE_DIR}")

# The kernels are built for AVX-512, AVX2 and Highway's portable fallback.
set_source_files_properties(core/vector_kernels.cpp sites/bounds/lane_kernels.cpp PROPERTIES
  COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=~(HWY_AVX3|HWY_AVX2|HWY_EMU128|HWY_SCALAR)")

# The tests' emulated kernels and the benchmarks' modelled hardware replace these whole objects.
set_source_files_properties(gpu/absent.cpp core/parallel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
