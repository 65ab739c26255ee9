/* The module itself, and how a status becomes an exception. */
#include "native.h"

/* The library's messages cannot know the names of our options. */
static const char *cause_of(hfl_status status) {
    switch (status) {
    case HFL_ERROR_WINDOW_LIMIT:
        return "the archive's window is larger than max_window";
    case HFL_ERROR_REFERENCE_MISSING:
        return "the archive is a patch: give the version before it as patch_from";
    case HFL_ERROR_REFERENCE_WRONG:
        return "patch_from is not the version that the archive is a patch on";
    default:
        return hfl_status_string(status);
    }
}

static void raise_damage(hfl_status status, uint64_t offset) {
    PyObject *errors = PyImport_ImportModule("hufflane._errors");
    if (errors == NULL) {
        return;
    }
    PyObject *error = PyObject_CallMethod(errors, "HufflaneError", "sKi", cause_of(status),
                                          (unsigned long long)offset, (int)status);
    if (error != NULL) {
        PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    }
    Py_XDECREF(error);
    Py_DECREF(errors);
}

PyObject *raise_status(hfl_status status, uint64_t offset) {
    if (PyErr_Occurred() != NULL) {
        return NULL; /* A callback or an allocation has already said more than the status can. */
    }
    switch (status) {
    case HFL_ERROR_MEMORY:
        return PyErr_NoMemory();
    case HFL_ERROR_ARGUMENT:
    case HFL_ERROR_DST_TOO_SMALL:
    case HFL_ERROR_KERNEL_UNKNOWN:
    case HFL_ERROR_KERNEL_UNSUPPORTED:
    case HFL_ERROR_FILTER_UNKNOWN:
    case HFL_ERROR_LENGTH_LIMIT:
        PyErr_SetString(PyExc_ValueError, hfl_status_string(status));
        return NULL;
    default:
        raise_damage(status, offset);
        return NULL;
    }
}

PyObject *new_capsule(void *pointer, size_t size, const char *name, PyCapsule_Destructor destroy,
                      PyObject *options) {
    void *memory = PyMem_Calloc(1, size);
    PyObject *capsule = memory != NULL ? PyCapsule_New(memory, name, destroy) : NULL;
    if (capsule == NULL) {
        PyMem_Free(memory);
        return PyErr_NoMemory();
    }
    PyCapsule_SetContext(capsule, Py_NewRef(options));
    memcpy(pointer, &memory, sizeof memory);
    return capsule;
}

void free_capsule(PyObject *capsule) {
    Py_XDECREF((PyObject *)PyCapsule_GetContext(capsule));
    PyMem_Free(PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule)));
}

static int fill(PyObject *module) {
    const bool failed = PyModule_AddFunctions(module, compression_functions) < 0 ||
                        PyModule_AddFunctions(module, decompression_functions) < 0 ||
                        PyModule_AddFunctions(module, archive_functions) < 0 ||
                        PyModule_AddFunctions(module, input_functions) < 0 ||
                        PyModule_AddIntConstant(module, "WINDOW_DEFAULT", HFL_WINDOW_DEFAULT) < 0 ||
                        PyModule_AddFunctions(module, code_functions) < 0 ||
                        PyModule_AddStringConstant(module, "VERSION", hfl_version()) < 0 ||
                        PyModule_AddIntConstant(module, "LEVEL_MAX", HFL_LEVEL_MAX) < 0 ||
                        PyModule_AddIntConstant(module, "CONTINUE", HFL_CONTINUE) < 0 ||
                        PyModule_AddIntConstant(module, "FLUSH", HFL_FLUSH) < 0 ||
                        PyModule_AddIntConstant(module, "FINISH", HFL_FINISH) < 0;
    return failed ? -1 : 0;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef_Slot slots[] = {{Py_mod_exec, __extension__(void *) fill},
#ifdef Py_GIL_DISABLED
                                       {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
                                       {0, NULL}};
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "hufflane._native", .m_slots = slots};
    return PyModuleDef_Init(&definition);
}
