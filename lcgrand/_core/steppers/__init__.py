"""The PCGs and the Mersenne twister in C, which also step NumPy's own instances. Their streams are frozen.

The .pxd files here turn any stepper's steps into a bit generator's outputs.
"""

from lcgrand._core.cpu import load_kernels

load_kernels(__name__)
