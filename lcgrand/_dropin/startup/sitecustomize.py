"""`lcgrand run` puts this folder on PYTHONPATH, so that every Python below it runs this file as it starts.

That may be any Python, even one with no lcgrand, so the syntax is kept to what all of them read.
"""

import os
import sys

this_module = sys.modules.pop("sitecustomize")  # kept, since Python 2 would empty it
folder = os.path.dirname(os.path.abspath(__file__))

if sys.version_info >= (3, 10):  # noqa: UP036
    __import__("lcgrand_import_hook").install_on_import()
    del sys.modules["lcgrand_import_hook"]

sys.path[:] = [each for each in sys.path if os.path.abspath(each) != folder]
sys.path_importer_cache.pop(folder, None)

# The one that this file has hidden. If there is none, Python passes over the ImportError as it usually does.
__import__("sitecustomize")
