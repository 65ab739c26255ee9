# The targets `package` (a .deb, whose layout needs CMake 3.19) and `package_source` (a .tar.gz).
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "The hufflane project")
set(CPACK_PACKAGE_DESCRIPTION
  "The hufflane archiver, the hufflane-code tool for designing Huffman codes,\nand the C library with its header.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_GENERATOR DEB)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_SOURCE_DIR}/debian-layout.cmake")

# CPack matches these patterns against whole paths, so they start at the top of the tree.
string(REGEX REPLACE "[][.+*?^$()|\\]" "\\\\\\0" source_pattern "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][.+*?^$()|\\]" "\\\\\\0" binary_pattern "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME "hufflane-${PROJECT_VERSION}")
set(CPACK_SOURCE_IGNORE_FILES
  "^${source_pattern}/(\\.git|build[^/]*|dist|corpus/data)(/|$)" "^${binary_pattern}(/|$)"
  "/(__pycache__|\\.mypy_cache|[^/]*\\.egg-info)(/|$)")

include(CPack)
