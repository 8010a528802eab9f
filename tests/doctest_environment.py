"""The names that doctests start with: Sage's, and the package, imported as a user would."""

from sage.all_cmdline import *  # noqa: F403

import sage_primdec  # noqa: F401
