# The program on modelled hardware. These objects take the place of the library's own.
file(GLOB sources CONFIGURE_DEPENDS model/*.cpp)
add_executable(atta_modelled ${sources})
target_link_libraries(atta_modelled PRIVATE atta_cli)
set_target_properties(atta_modelled PROPERTIES UNITY_BUILD ${ATTA_UNITY})
