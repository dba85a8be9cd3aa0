"""The machines and kernels, compiled for AVX2 and BMI2. Importing this on another CPU would crash."""
include "backend.pxi"
