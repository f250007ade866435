file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(atta_io STATIC ${sources})
target_link_libraries(atta_io
  PUBLIC atta_colonies nlohmann_json::nlohmann_json
  PRIVATE HDF5::HDF5 Iconv::Iconv tomlplusplus::tomlplusplus "${UTF8PROC_LIBRARY}")
target_include_directories(atta_io SYSTEM PRIVATE "${UTF8PROC_INCLUDE_DIR}")
target_compile_options(atta_io PRIVATE $<$<CONFIG:Release>:-O2>)
