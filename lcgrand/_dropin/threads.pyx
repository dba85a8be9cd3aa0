"""Runs Python functions on threads of their own, and waits in a way that no signal interrupts."""
from cpython.pythread cimport (WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock,
                               PyThread_release_lock, PyThread_type_lock)

from _thread import start_new_thread


cdef extern from *:
    """
    #ifdef __linux__
    #include <pthread.h>
    #include <sched.h>
    static void keep_off_this_cpu(unsigned long thread) {
        cpu_set_t allowed;
        int cpu = sched_getcpu();
        if (cpu < 0 || sched_getaffinity(0, sizeof allowed, &allowed) || CPU_COUNT(&allowed) < 2) return;
        CPU_CLR(cpu, &allowed);
        pthread_setaffinity_np((pthread_t)thread, sizeof allowed, &allowed);
    }
    #else
    #define keep_off_this_cpu(thread) ((void)(thread))
    #endif
    """
    void keep_off_this_cpu(unsigned long thread)


cdef class Worker:
    cdef PyThread_type_lock busy
    cdef object result, error

    def __cinit__(self):
        self.busy = PyThread_allocate_lock()
        if self.busy == NULL:
            raise MemoryError

    def __init__(self, function, args, bint elsewhere):
        PyThread_acquire_lock(self.busy, WAIT_LOCK)
        try:
            thread = start_new_thread(self.work, (function, args))
        except RuntimeError:  # no thread could be started, so run the function here
            self.work(function, args)
            return
        # In a virtual machine, Linux often leaves a new thread on its parent's CPU for longer than the whole call, so
        # the thread is moved off it. Its handle is still valid, because it is waiting for the GIL. That may not hold if
        # a debugger has wrapped start_new_thread.
        if elsewhere and type(start_new_thread) is type(len):
            keep_off_this_cpu(thread)

    def __dealloc__(self):
        if self.busy != NULL:
            PyThread_free_lock(self.busy)

    def work(self, function, args):
        try:
            self.result = function(*args)
        except BaseException as error:
            self.error = error
        PyThread_release_lock(self.busy)

    cdef void wait(self) noexcept:
        with nogil:
            PyThread_acquire_lock(self.busy, WAIT_LOCK)
        PyThread_release_lock(self.busy)

    cdef object outcome(self):
        if self.error is not None:
            raise self.error
        return self.result


def shielded(function, *args):
    """Return function(*args), run on another thread so that no signal handler can run until it has finished."""
    cdef Worker worker = Worker(function, args, False)
    worker.wait()
    return worker.outcome()


def together(functions):
    """Call the first function on this thread and each of the others on a new thread, and wait for them all."""
    cdef Worker worker
    workers = [Worker(function, (), True) for function in functions[1:]]
    try:
        functions[0]()
    finally:
        for worker in workers:
            worker.wait()
    for worker in workers:
        worker.outcome()
