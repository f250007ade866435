include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Shared, so that a program needs neither CUDA nor our other dependencies to link it.
add_library(atta_library SHARED $<TARGET_OBJECTS:atta_colonies> $<TARGET_OBJECTS:atta_io>)
target_link_libraries(atta_library PRIVATE atta_io)
target_compile_features(atta_library PUBLIC cxx_std_20)
target_include_directories(atta_library INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/atta>")
set_target_properties(atta_library PROPERTIES
  OUTPUT_NAME atta EXPORT_NAME atta SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
# Libraries from modules are found without loading them again.
set_target_properties(atta atta_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS atta)
install(TARGETS atta_library EXPORT atta)

# Only the headers that the public one needs.
install(FILES io/atta.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/atta")
set(unread io/atta.hpp)
while(unread)
  list(POP_FRONT unread header)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
  file(STRINGS "${header}" includes REGEX "^#include \"")
  list(TRANSFORM includes REPLACE "^#include \"(.*)\".*" "\\1")
  foreach(include IN LISTS includes)
    if(NOT include IN_LIST public_headers)
      list(APPEND public_headers "${include}")
      list(APPEND unread "${include}")
      cmake_path(GET include PARENT_PATH folder)
      install(FILES "${include}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/atta/${folder}")
    endif()
  endforeach()
endwhile()

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/atta")
install(EXPORT atta NAMESPACE atta:: FILE attaConfig.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(attaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/attaConfigVersion.cmake" DESTINATION "${package_folder}")

install(DIRECTORY jobs examples python DESTINATION "${CMAKE_INSTALL_DATADIR}/atta" USE_SOURCE_PERMISSIONS
  REGEX "/(__pycache__|build|[^/]*\\.egg-info)$" EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The atta project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Ant-colony solver for supply-chain planning")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
set(CPACK_STRIP_FILES ON)
include(CPack)
