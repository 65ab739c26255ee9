include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

if(TARGET hufflane_shared)
  set_target_properties(hufflane_shared PROPERTIES EXPORT_NAME hufflane)
endif()
set_target_properties(hufflane_static PROPERTIES EXPORT_NAME static)
install(TARGETS ${hufflane_libraries} EXPORT hufflane-targets
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/core/include/" TYPE INCLUDE FILES_MATCHING PATTERN "*.h")
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" TYPE DOC RENAME copyright)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/hufflane")
write_basic_package_version_file(hufflane-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT hufflane-targets NAMESPACE hufflane:: DESTINATION "${package_folder}")
install(FILES hufflane-config.cmake "${CMAKE_CURRENT_BINARY_DIR}/hufflane-config-version.cmake"
  DESTINATION "${package_folder}")

# Paths are relative to the .pc file, because the prefix can still change at install time.
file(RELATIVE_PATH include_from_libdir "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(hufflane.pc.in hufflane.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/hufflane.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

# `folder` holds the program's man page.
function(hufflane_install_program name folder)
  if(NOT TARGET ${name})
    return()
  endif()
  install(TARGETS ${name})
  install(FILES "${folder}/${name}.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  # A cross build has none: see cli/CMakeLists.txt.
  set(completions "${PROJECT_BINARY_DIR}/completions")
  install(FILES "${completions}/${name}.bash" RENAME ${name} OPTIONAL
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
  install(FILES "${completions}/_${name}" OPTIONAL DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/site-functions")
  install(FILES "${completions}/${name}.fish" OPTIONAL DESTINATION "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d")
endfunction()

hufflane_install_program(hufflane "${PROJECT_SOURCE_DIR}/cli/hufflane")
if(TARGET hufflane)
  install(FILES "${PROJECT_SOURCE_DIR}/cli/hufflane/hufflane.magic" DESTINATION "${CMAKE_INSTALL_DATADIR}/hufflane")
endif()
hufflane_install_program(hufflane-code "${PROJECT_SOURCE_DIR}/cli/hufflane-code")
