# Importing this declares fast paths. It has no names for Python callers.
