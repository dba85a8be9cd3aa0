"""The compiled seeding, output functions and routines of the classic generators. Their values must never change."""

from lcgrand._core.cpu import load_kernels

load_kernels(__name__)
