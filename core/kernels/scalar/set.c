#include "kernels/common/hash.h"
#include "kernels/sets.h"

void hfl_install_scalar(hfl_kernels *kernels) {
    kernels->hash = hfl_xxh3;
    hfl_install_scalar_entropy(&kernels->entropy);
    hfl_install_scalar_depths(&kernels->depths);
    hfl_install_scalar_fields(&kernels->fields);
    hfl_install_scalar_filter(&kernels->filter);
    hfl_install_scalar_match(&kernels->match);
    hfl_install_scalar_sorting(&kernels->sorting);
}
