/* The plain C form of XXH3, against which the vector forms are checked. */
#define XXH_VECTOR 0

#include "kernels/common/hash.h"
#include "kernels/sets.h"

void hfl_install_reference(hfl_kernels *kernels) {
    kernels->hash = hfl_xxh3;
    hfl_install_reference_entropy(&kernels->entropy);
    hfl_install_reference_depths(&kernels->depths);
    hfl_install_reference_fields(&kernels->fields);
    hfl_install_reference_filter(&kernels->filter);
    hfl_install_reference_match(&kernels->match);
    hfl_install_reference_sorting(&kernels->sorting);
}
