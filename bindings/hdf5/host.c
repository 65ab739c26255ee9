#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#include "host.h"

#include <dlfcn.h>
#include <string.h>

/* ISO C has no cast from dlsym's result to a function pointer, so this copies the pointer's bytes. */
static bool find(void *library, const char *name, void *pointer) {
    void *symbol = dlsym(library, name);
    memcpy(pointer, &symbol, sizeof symbol);
    return symbol != NULL;
}

bool hdf5_host_find(hdf5_host *host, const void *caller) {
    Dl_info place;
    void *library = dladdr(caller, &place) != 0 ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    if (library == NULL) {
        return false;
    }
    const bool found = find(library, "H5get_libversion", &host->get_version) &&
                       find(library, "H5Pget_chunk", &host->get_chunk) &&
                       find(library, "H5Pget_filter2", &host->get_filter) &&
                       find(library, "H5Pget_filter_by_id2", &host->get_filter_by_id) &&
                       find(library, "H5Pmodify_filter", &host->modify_filter) &&
                       find(library, "H5Tget_size", &host->get_type_size) &&
                       find(library, "H5Tget_class", &host->get_type_class) &&
                       find(library, "H5Tget_order", &host->get_type_order) &&
                       find(library, "H5Epush2", &host->push_error) &&
                       find(library, "H5E_ERR_CLS_g", &host->error_class) &&
                       find(library, "H5E_PLINE_g", &host->pipeline_error) &&
                       find(library, "H5E_CANTFILTER_g", &host->filter_error);
    dlclose(library);
    return found;
}

void hdf5_host_report(const void *caller, const char *message) {
    hdf5_host host;
    if (hdf5_host_find(&host, caller)) {
        host.push_error(H5E_DEFAULT, "hufflane", "filter", 0, *host.error_class, *host.pipeline_error,
                        *host.filter_error, "hufflane: %s", message);
    }
}
