file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
file(GLOB workbook_sources CONFIGURE_DEPENDS sheets/xlsx/*.cpp)
# Joining none of these keeps the other objects the same, with workbooks or without.
set_source_files_properties(${workbook_sources} sheets/no_workbooks.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(ATTA_HAS_WORKBOOKS)
  list(FILTER sources EXCLUDE REGEX "sheets/no_workbooks.cpp$")
else()
  list(REMOVE_ITEM sources ${workbook_sources})
endif()

add_library(atta_io STATIC ${sources})
target_link_libraries(atta_io
  PUBLIC atta_colonies nlohmann_json::nlohmann_json
  PRIVATE HDF5::HDF5 ICU::i18n ICU::uc ICU::data tomlplusplus::tomlplusplus ${workbook_libraries})
set_source_files_properties(${workbook_sources} PROPERTIES INCLUDE_DIRECTORIES "${workbook_headers}")
target_compile_options(atta_io PRIVATE $<$<CONFIG:Release>:-O2>)
# The installed library is made of the same objects.
set_target_properties(atta_io PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(atta_io PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden)
