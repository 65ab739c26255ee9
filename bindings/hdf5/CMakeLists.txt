# The plug-in needs HDF5's headers only; host.h says why.
find_path(HUFFLANE_HDF5_DIR H5PLextern.h PATH_SUFFIXES hdf5/serial hdf5)
hufflane_check_header(HUFFLANE_HAS_HDF5 "${HUFFLANE_HDF5_DIR}" hdf5.h "H5_VERSION_GE(1, 10, 0)")
if(NOT HUFFLANE_HAS_HDF5)
  hufflane_leave_out("The HDF5 plug-in needs the headers of HDF5 1.10 or later (libhdf5-dev)")
  return()
endif()

hufflane_add_module(h5hufflane "${HUFFLANE_HDF5_DIR}")
target_link_libraries(h5hufflane PRIVATE ${CMAKE_DL_LIBS})
# HDF5 loads every library in a plug-in folder, so this one has a folder to itself.
set_target_properties(h5hufflane PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/hdf5-plugin")
