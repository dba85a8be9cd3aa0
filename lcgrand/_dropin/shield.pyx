"""Loads or checks a fast path in the middle of a program's call, so that neither disturbs the other.

Our failures must not reach the program, and its signal handlers must not run inside our imports. Python's import system
takes an OSError, such as a handler's TimeoutError, to mean that a file is missing. It drops the exception, and may keep
that answer for the life of the process.

Blocking the signals would not do, since another thread would take them and Python would still run the handlers here.
Nor would signal.signal, which cannot put back a handler or flags that were set from C.
"""
from cpython.exc cimport PyErr_CheckSignals
from cpython.pythread cimport PyThread_get_thread_ident

import os
from _signal import NSIG, getsignal
from threading import main_thread


cdef extern from *:
    """
    #ifdef _WIN32 /* It has no timer signals, and an import recovers from KeyboardInterrupt. */
    #define hold_signal(number) ((void)0)
    #define release_signals(deliver) ((void)0)
    #else
    #include <signal.h>
    static struct { int held; volatile sig_atomic_t arrived; struct sigaction usual; } signals[128];

    static void note_signal(int number) { signals[number].arrived = 1; }

    static void hold_signal(int number) {
        struct sigaction noting = {.sa_handler = note_signal, .sa_flags = SA_RESTART | SA_ONSTACK};
        if (number < 128) signals[number].held = !sigaction(number, &noting, &signals[number].usual);
    }

    static void release_signals(int deliver) {
        for (int number = 1; number < 128; number++) {
            if (signals[number].held) sigaction(number, &signals[number].usual, NULL);
            if (signals[number].arrived && deliver) kill(getpid(), number);
            signals[number].held = signals[number].arrived = 0;
        }
    }
    #endif
    """
    void hold_signal(int number)
    void release_signals(bint deliver)

cdef tuple OUR_TROUBLES = (ArithmeticError, AttributeError, ImportError, MemoryError, RecursionError, TypeError,
                           ValueError)
cdef unsigned long main_thread_id = main_thread().ident  # Python runs signal handlers in no other thread
cdef bint holding = False


cdef bint is_our_trouble(error) except -1:
    # Such failures happen near the recursion limit, when file descriptors run out, or when a mock replaces part of
    # NumPy. Any other exception is taken to be the program's, such as one that it has set from another thread.
    known = isinstance(error, OUR_TROUBLES) or (isinstance(error, OSError) and error.errno is not None)
    return known and type(error).__module__ == "builtins"


def shielded(function, argument):
    """Return function(argument), or None if it fails and NumPy should serve the call. Signal handlers run after it."""
    global holding
    cdef bint holds = not holding and <unsigned long>PyThread_get_thread_ident() == main_thread_id
    try:
        if holds:
            holding = True
            for number in range(1, NSIG):
                if callable(getsignal(number)):
                    hold_signal(number)
        return function(argument)
    except Exception as error:
        if not is_our_trouble(error):
            raise
    finally:
        if holds:
            holding = False
            release_signals(True)
            PyErr_CheckSignals()


def _start_child():
    # Another thread may fork while the signals are held. That thread becomes the child's main thread.
    global holding, main_thread_id
    holding, main_thread_id = False, PyThread_get_thread_ident()
    release_signals(False)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_child)
