# The target gwio_zip makes packages/gwio-VERSION-windows-x64.zip, which needs nothing installed.
include(${CMAKE_CURRENT_LIST_DIR}/notices.cmake)

set(in_zip COMPONENT zip EXCLUDE_FROM_ALL)
install(TARGETS femconv RUNTIME DESTINATION . ${in_zip})
install(FILES README.md DESTINATION . ${in_zip})
install(DIRECTORY docs samples DESTINATION . ${in_zip})
gwio_install_notices(licences ${in_zip})

set(packages ${PROJECT_BINARY_DIR}/packages)
set(name gwio-${PROJECT_VERSION}-windows-x64)
add_custom_target(gwio_zip
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${packages}/${name}
  COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR}
          --component zip --strip --prefix ${packages}/${name}
  COMMAND ${CMAKE_COMMAND} -E chdir ${packages} ${CMAKE_COMMAND} -E tar cf ${name}.zip --format=zip ${name}
  DEPENDS femconv VERBATIM)
