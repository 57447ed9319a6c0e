include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gwio)
set(pkgconfig_dir ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(TARGETS gwio EXPORT gwioTargets)
install(EXPORT gwioTargets NAMESPACE gwio:: DESTINATION ${config_dir})
install(DIRECTORY include/gwio TYPE INCLUDE PATTERN solver.hpp EXCLUDE)

# A static library leaves its own dependencies for the program to link.
if(BUILD_SHARED_LIBS)
  set(GWIO_PC_CFLAGS -DGWIO_SHARED)
else()
  get_target_property(GWIO_PACKAGES gwio GWIO_PACKAGES)
  get_property(GWIO_PC_LIBS TARGET gwio PROPERTY GWIO_LINK_FLAGS)
  list(APPEND GWIO_PC_LIBS -pthread)
  list(JOIN GWIO_PC_LIBS " " GWIO_PC_LIBS)
endif()
configure_package_config_file(cmake/gwioConfig.cmake.in gwioConfig.cmake
                              INSTALL_DESTINATION ${config_dir} NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(gwioConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/gwioConfig.cmake ${PROJECT_BINARY_DIR}/gwioConfigVersion.cmake
        DESTINATION ${config_dir})

# Paths start from the file's own place, so that the installed tree can be moved.
file(RELATIVE_PATH GWIO_PC_INCLUDE ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/gwio.pc.in gwio.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/gwio.pc DESTINATION ${pkgconfig_dir})

if(APPLE)
  set(own_folder @loader_path)
else()
  set(own_folder $ORIGIN)
endif()

if(GWIO_SOLVER)
  set_target_properties(gwio_solver PROPERTIES INSTALL_RPATH ${own_folder})
  install(TARGETS gwio_solver EXPORT gwioSolverTargets)
  install(EXPORT gwioSolverTargets NAMESPACE gwio:: DESTINATION ${config_dir})
  install(FILES include/gwio/solver.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/gwio)
  configure_file(cmake/gwio-solver.pc.in gwio-solver.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/gwio-solver.pc DESTINATION ${pkgconfig_dir})
endif()

if(TARGET femconv)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(femconv PROPERTIES INSTALL_RPATH ${own_folder}/${to_libraries})
  endif()
  install(TARGETS femconv)
  install(FILES packaging/femconv.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/femconv.bash RENAME femconv
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs samples TYPE DOC)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ DEB)
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
  set(CPACK_PACKAGE_VENDOR "The gwio project")
  set(CPACK_PACKAGE_CONTACT "The gwio project" CACHE STRING "The packages' maintainer")
  set(CPACK_PACKAGE_DESCRIPTION "A C++ library and the command femconv, for FEFLOW, Gmsh, Flow123d and FTRANS.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libpugixml-dev, libmuparser-dev, zlib1g-dev")
  include(CPack)
endif()
