"""The decomposition algorithms are ours: none of Singular's libraries is ever loaded."""

import subprocess
import sys

SCRIPT = """
import sage_primdec
from sage.libs.singular.function import list_of_functions
from sage_primdec import catalog
from sage_primdec.api.decomposition import ALGORITHMS
before = set(list_of_functions(packages=True))
for algorithm in ALGORITHMS:
    (catalog.cyclic(3) if algorithm in ("monico", "modular") else catalog.named("SY_J")).decompose(algorithm).verify()
print(set(list_of_functions(packages=True)) - before)
catalog.cyclic(3).primary_decomposition()
print(set(list_of_functions(packages=True)) > before)
"""


def test_no_library_of_singulars_is_loaded():
    assert subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True).stdout == "set()\nTrue\n"
