/* The C functions that the switch puts in place of NumPy's methods. Python passes such a function no closure, so the
   macros below define a separate function for each entry, with the entry's number compiled in. */
#include <Python.h>

#define MOST_ENTRIES 128

static PyObject *(*enter_by_number)(int, PyObject *, PyObject *const *, Py_ssize_t, PyObject *);
static PyObject *(*enter_by_number_with_tuple)(int, PyObject *, PyObject *, PyObject *);

#define EIGHT(F, a) F(a##0) F(a##1) F(a##2) F(a##3) F(a##4) F(a##5) F(a##6) F(a##7)
#define SIXTY_FOUR(F, a) EIGHT(F, a##0) EIGHT(F, a##1) EIGHT(F, a##2) EIGHT(F, a##3) \
                         EIGHT(F, a##4) EIGHT(F, a##5) EIGHT(F, a##6) EIGHT(F, a##7)
#define EVERY_NUMBER(F) SIXTY_FOUR(F, 00) SIXTY_FOUR(F, 01) /* the octal literals 0000 to 0177 */

#define DEFINE(k) \
    static PyObject *with_array_##k(PyObject *self, PyObject *const *args, Py_ssize_t count, PyObject *names) { \
        return enter_by_number(k, self, args, count, names); \
    } \
    static PyObject *with_tuple_##k(PyObject *self, PyObject *args, PyObject *keywords) { \
        return enter_by_number_with_tuple(k, self, args, keywords); \
    }
EVERY_NUMBER(DEFINE)

#define LIST(k) {(void *)with_array_##k, (void *)with_tuple_##k},
static void *const NUMBERED[MOST_ENTRIES][2] = {EVERY_NUMBER(LIST)};

/* Returns the PyMethodDef that a method calls through, or NULL for an unknown type of method. A Cython function starts
   with the same fields as a built-in function, and its m_self points to itself. */
static PyMethodDef *definition_of(PyObject *method) {
    PyTypeObject *type = Py_TYPE(method);
    if (type == &PyMethodDescr_Type) return ((PyMethodDescrObject *)method)->d_method;
    if (strstr(type->tp_name, "cython_function_or_method")
        && type->tp_basicsize >= (Py_ssize_t)sizeof(PyCFunctionObject)
        && ((PyCFunctionObject *)method)->m_self == method)
        return ((PyCFunctionObject *)method)->m_ml;
    return NULL;
}

/* Returns the address of a Cython function's vectorcall pointer, or NULL for a method descriptor. */
static void **vectorcall_of(PyObject *method) {
    Py_ssize_t offset = Py_TYPE(method) == &PyMethodDescr_Type ? 0 : Py_TYPE(method)->tp_vectorcall_offset;
    return offset > 0 ? (void **)((char *)method + offset) : NULL;
}

/* Returns the hash that a bound built-in method would have with another PyMethodDef. `hash` is the original tp_hash. */
static Py_hash_t hash_with(void *hash, PyObject *method, PyMethodDef *definition) {
    PyCFunctionObject copy = *(PyCFunctionObject *)method;
    copy.m_ml = definition;
    return ((hashfunc)hash)((PyObject *)&copy);
}

#define definition_of_bound(method) (((PyCFunctionObject *)(method))->m_ml)
#define HASH_OF_BUILT_INS (*(void **)&PyCFunction_Type.tp_hash)
#define initialiser_of(family) ((void **)&((PyTypeObject *)(family))->tp_init)
#define constructor_of(family) ((void **)&((PyTypeObject *)(family))->tp_vectorcall)

#ifdef _MSC_VER
static __declspec(thread) int inside_timed_call;
#else
static __thread int inside_timed_call;
#endif

#if PY_VERSION_HEX >= 0x030D0000
static double seconds_now(void) { PyTime_t now; PyTime_PerfCounterRaw(&now); return now * 1e-9; }
#else
static double seconds_now(void) { return _PyTime_GetPerfCounter() * 1e-9; }
#define Py_IsFinalizing _Py_IsFinalizing
#endif
