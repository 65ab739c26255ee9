/* The functions of the HDF5 library that has loaded the plug-in.
 *
 * The plug-in links no HDF5 of its own. h5py's wheels and many applications bring a private copy of the
 * library, and its identifiers would mean nothing to a second one. */
#ifndef HUFFLANE_HDF5_HOST_H
#define HUFFLANE_HDF5_HOST_H

#include <hdf5.h>
#include <stdbool.h>

typedef struct {
    __typeof__(H5get_libversion) *get_version;
    __typeof__(H5Pget_chunk) *get_chunk;
    __typeof__(H5Pget_filter2) *get_filter;
    __typeof__(H5Pget_filter_by_id2) *get_filter_by_id;
    __typeof__(H5Pmodify_filter) *modify_filter;
    __typeof__(H5Tget_size) *get_type_size;
    __typeof__(H5Tget_class) *get_type_class;
    __typeof__(H5Tget_order) *get_type_order;
    __typeof__(H5Epush2) *push_error;
    const hid_t *error_class;
    const hid_t *pipeline_error;
    const hid_t *filter_error;
} hdf5_host;

/* `caller` is an address in the library's code, such as the return address of a callback. The result is false
 * if the library exports no functions, as when a program has linked it statically. */
bool hdf5_host_find(hdf5_host *host, const void *caller);

/* Adds a message to the error stack of the library at `caller`, if it can be found. */
void hdf5_host_report(const void *caller, const char *message);

#endif
