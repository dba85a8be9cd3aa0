"""`lcgrand run` puts this folder on PYTHONPATH, so that every Python process under it runs this file at start-up.

That may be any version of Python, with or without lcgrand, so this file uses only syntax that all of them accept.
"""

import os
import sys

this_module = sys.modules.pop("sitecustomize")  # keep a reference, or Python 2 would clear the module's globals
folder = os.path.dirname(os.path.abspath(__file__))

if sys.version_info >= (3, 10):  # noqa: UP036
    __import__("lcgrand_import_hook").install_on_import()
    del sys.modules["lcgrand_import_hook"]

sys.path[:] = [each for each in sys.path if os.path.abspath(each) != folder]
sys.path_importer_cache.pop(folder, None)

# Run the sitecustomize that this file has shadowed. If there is none, Python ignores the ImportError as usual.
__import__("sitecustomize")
