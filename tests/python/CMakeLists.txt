# Python cannot load a sanitized module unless it is started with the sanitizer's runtime.
if(NOT TARGET hufflane_python OR NOT TARGET hufflane OR HUFFLANE_SANITIZE)
  return()
endif()

set(environment
  "PYTHONPATH=${PROJECT_BINARY_DIR}/python"
  "PLUGIN_FOLDER=${PROJECT_BINARY_DIR}/hdf5-plugin"
  "HUFFLANE=$<TARGET_FILE:hufflane>"
  "CORPUS_CAT=$<TARGET_FILE:corpus-cat>"
  "REQUIRED=$<BOOL:${HUFFLANE_REQUIRE_BINDINGS}>"
  "CC=${CMAKE_C_COMPILER}")

file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
foreach(module IN LISTS modules)
  string(REGEX REPLACE "^test_(.*)\\.py$" "python_\\1" name "${module}")
  add_test(NAME ${name} COMMAND "${HUFFLANE_PYTHON}" -B -X dev -m unittest ${module}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" LABELS python SKIP_RETURN_CODE 77)
endforeach()
set_tests_properties(python_install PROPERTIES LABELS "python;packaging")
