/* Hands an array to a kernel. pycc's own way checks neither its type, nor its axes, nor its layout. */

#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#include <Python.h>
#include <numpy/arrayobject.h>

typedef struct {
    void *meminfo;
    PyObject *parent;
    npy_intp count, itemsize;
    void *data;
    npy_intp shape_and_strides[];
} numba_array;

/* The call's arguments keep the array alive, so it needs no count of references. Returns 1 with an error set. */
int femcore_take_array(PyObject *object, numba_array *out, int axes, int kind, int itemsize)
{
    PyArrayObject *array = (PyArrayObject *)object;
    if (object == NULL || PyArray_ImportNumPyAPI() < 0)
        return 1;
    if (!PyArray_Check(object) || !PyArray_ISCARRAY(array) || PyArray_NDIM(array) != axes
        || PyArray_DESCR(array)->kind != kind || PyArray_ITEMSIZE(array) != itemsize) {
        PyErr_Format(PyExc_TypeError, "a kernel needs a writable array in C order, of %d axes and of type %c%d",
                     axes, kind, itemsize);
        return 1;
    }
    out->count = 1;
    out->itemsize = itemsize;
    out->data = PyArray_DATA(array);
    for (int axis = 0; axis < axes; axis++) {
        out->count *= PyArray_DIM(array, axis);
        out->shape_and_strides[axis] = PyArray_DIM(array, axis);
        out->shape_and_strides[axes + axis] = PyArray_STRIDE(array, axis);
    }
    return 0;
}
