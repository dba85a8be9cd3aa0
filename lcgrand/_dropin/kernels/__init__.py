"""The fast paths: each is a kernel with its declaration. They follow the installed NumPy."""
