"""The fast paths. Each is a kernel with its declaration, and reproduces the installed NumPy's numbers."""
