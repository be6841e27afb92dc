"""`python -m parkmc` is the `parkmc` command, for where that is not on the path."""

import sys

from ._program import become_program

become_program(sys.argv[1:])
