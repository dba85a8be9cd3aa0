"""The engines' recurrences, in C. Their streams are frozen.

Each .pxi file opens with its textbook step. The .pxd files that share its name compute the same values faster.
"""

from lcgrand._core.cpu import load_kernels

load_kernels(__name__)
