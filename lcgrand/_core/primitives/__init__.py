"""Building blocks for every folder of kernels. Released streams depend on them, so their results must never change."""
