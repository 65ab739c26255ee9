#include "model/methods.h"

static const hfl_method *const coders[] = {&hfl_blocks_coder, &hfl_matches_coder, &hfl_sorted_coder};

static const hfl_method *const transforms[] = {
    &hfl_pairs_transform,   &hfl_sparse_transform,       &hfl_sequence_transform, &hfl_values_transform,
    &hfl_divisor_transform, &hfl_machine_code_transform, &hfl_fields_transform,
};

enum {
    CODERS = sizeof coders / sizeof(const hfl_method *),
    TRANSFORMS = sizeof transforms / sizeof(const hfl_method *)
};

const hfl_method *hfl_method_at(size_t index) {
    return index < CODERS ? coders[index] : index - CODERS < TRANSFORMS ? transforms[index - CODERS] : NULL;
}

/* The methods whose name is a filter's. Values go by their shape, and wide coders belong to levels. */
static const hfl_method *named_method_at(size_t index) {
    const hfl_method *method;
    for (size_t i = 0; (method = hfl_method_at(i)) != NULL; i++) {
        if (method != &hfl_values_transform && (method->split != NULL || !method->wide) && index-- == 0) {
            break;
        }
    }
    return method;
}

static const char *entry_at(const char *const *list, size_t index) {
    for (; *list != NULL && index > 0; index--) {
        list++;
    }
    return *list;
}

const char *hfl_filter_name(size_t index) {
    if (index-- == 0) {
        return "auto";
    }
    size_t named = 0;
    while (named_method_at(named) != NULL) {
        named++;
    }
    return index < named ? named_method_at(index)->name : entry_at(hfl_shape_stems, index - named);
}

const char *hfl_filter_step(size_t index) {
    return entry_at(hfl_shape_steps, index);
}

hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name) {
    *choice = (hfl_filter_choice){.automatic = name == NULL || strcmp(name, "auto") == 0};
    if (choice->automatic) {
        return HFL_OK;
    }
    for (size_t i = 0; (choice->forced.method = named_method_at(i)) != NULL; i++) {
        if (strcmp(name, choice->forced.method->name) == 0) {
            return HFL_OK;
        }
    }
    choice->forced.method = &hfl_values_transform;
    return hfl_shape_parse(&choice->forced.shape, name) ? HFL_OK : HFL_ERROR_FILTER_UNKNOWN;
}

const char *hfl_form_name(char room[HFL_SHAPE_NAME_SIZE], const hfl_form *form) {
    if (form->method != &hfl_values_transform) {
        return form->method->name;
    }
    hfl_shape_name(room, &form->shape);
    return room;
}
