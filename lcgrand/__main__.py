"""python -m lcgrand."""

import sys

from lcgrand.cli import main

if __name__ == "__main__":
    sys.exit(main())
