# The package is laid out in build/python, where the tests and the benchmark import it and setup.py collects it.
# A distribution's packages serve its own Python, which need not be the first on the path.
find_program(HUFFLANE_PYTHON python3 HINTS /usr/bin DOC "The Python that builds and tests the package")
execute_process(COMMAND "${HUFFLANE_PYTHON}" -c "import sysconfig; print(sysconfig.get_path('include'), end='')"
  OUTPUT_VARIABLE headers ERROR_QUIET)
hufflane_check_header(HUFFLANE_HAS_PYTHON "${headers}" Python.h "PY_VERSION_HEX >= 0x030B0000")
if(NOT HUFFLANE_HAS_PYTHON)
  hufflane_leave_out("The Python package needs the headers of Python 3.11 or later (python3-dev)")
  return()
endif()

# A free-threaded Python has no stable ABI.
execute_process(COMMAND "${HUFFLANE_PYTHON}" -c
  "from sysconfig import get_config_var as get; print(get('EXT_SUFFIX') if get('Py_GIL_DISABLED') else '.abi3.so', end='')"
  OUTPUT_VARIABLE suffix)
set(package "${PROJECT_BINARY_DIR}/python/hufflane")
hufflane_add_module(hufflane_python "${headers}")
set_target_properties(hufflane_python PROPERTIES PREFIX "" OUTPUT_NAME _native SUFFIX "${suffix}"
  LIBRARY_OUTPUT_DIRECTORY "${package}")

file(GLOB files CONFIGURE_DEPENDS hufflane/*.py hufflane/*.pyi hufflane/py.typed)
if(TARGET h5hufflane)
  add_dependencies(hufflane_python h5hufflane)
  list(APPEND files "${PROJECT_BINARY_DIR}/hdf5-plugin/libh5hufflane.so")
endif()
file(MAKE_DIRECTORY "${package}")
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME)
  file(CREATE_LINK "${file}" "${package}/${name}" SYMBOLIC)
endforeach()
