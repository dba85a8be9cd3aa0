"""The machines and kernels, compiled for any CPU."""
include "backend.pxi"
