# libFuzzer comes with Clang; the preset `fuzz` links it. Other builds only check that this compiles.
if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_executable(fuzz_readers readers.cpp)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
else()
  add_library(fuzz_readers OBJECT readers.cpp)
  target_compile_options(fuzz_readers PRIVATE -O0)
endif()
target_link_libraries(fuzz_readers PRIVATE atta_studies)
