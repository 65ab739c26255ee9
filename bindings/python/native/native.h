/* hufflane._native: the library's calls for the Python modules, which are its only callers and hold a lock
 * around each use of a context. Contexts are capsules. hufflane/_native.pyi describes each function. */
#ifndef HUFFLANE_PYTHON_NATIVE_H
#define HUFFLANE_PYTHON_NATIVE_H

/* 3.11 is the first version whose stable ABI has the buffer protocol. Free-threaded builds have no such ABI.
 */
#include <pyconfig.h>
#ifndef Py_GIL_DISABLED
#define Py_LIMITED_API 0x030B0000
#endif
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "hufflane.h"

#include <string.h>

extern PyMethodDef compression_functions[];
extern PyMethodDef decompression_functions[];
extern PyMethodDef archive_functions[];
extern PyMethodDef input_functions[];
extern PyMethodDef code_functions[];

/* Converters for "O&". The first two fill a Py_buffer from contiguous memory in C order. */
int to_readable(PyObject *object, void *view);
int to_writable(PyObject *object, void *view);
/* From the tuple in hufflane/_options.py, into which the options then point. */
int to_options(PyObject *tuple, void *options);
int to_uint64(PyObject *object, void *number);

/* Whether another thread could change the memory, which is so unless a bytes object owns it. */
bool may_change(const Py_buffer *view);
/* If it may, makes `view` one of a copy. A failure has raised MemoryError. */
bool freeze(Py_buffer *view);
hfl_source copying_source(Py_buffer *view);

/* Returns a capsule around `size` zeroed bytes, whose address it stores at `pointer`. It keeps the tuple of
 * options alive, since a context goes on using their reference. `destroy` ends with free_capsule. */
PyObject *new_capsule(void *pointer, size_t size, const char *name, PyCapsule_Destructor destroy,
                      PyObject *options);
void free_capsule(PyObject *capsule);

/* Raises the exception that stands for `status`, and returns NULL. Only HufflaneError has the offset. */
PyObject *raise_status(hfl_status status, uint64_t offset);

/* A bytes object that the library writes into, and that no other code has seen yet. */
typedef struct {
    PyObject *bytes;
    uint8_t *start;
    size_t size;
    size_t capacity;
} output;

/* A failure of these two is HFL_ERROR_MEMORY. `output_grow` doubles the capacity, up to `limit`. */
hfl_status output_start(output *out, size_t capacity);
hfl_status output_grow(output *out, size_t limit);

/* Points a stream at the room that is left, and afterwards counts what the stream wrote there. */
void output_lend(const output *out, hfl_buffers *buffers);
void output_reclaim(output *out, const hfl_buffers *buffers);

/* Fills the room that is left, and fails beyond it. */
hfl_sink output_sink(output *out);

/* Returns the bytes, cut to their size. If `status` is a failure, it drops them and raises that instead. */
PyObject *output_finish(output *out, hfl_status status, uint64_t error_offset);

#endif
