"""The notebooks run in Sage's own kernel, and the README's example prints what it says."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parent.parent
NOTEBOOKS = sorted((ROOT / "examples").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    notebook = nbformat.read(path, as_version=4)
    nbclient.NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(tmp_path)}}).execute()
    kinds = {kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", {})}
    assert kinds >= ({"text/html", "image/png"} if path.stem == "first_tour" else {"text/plain"})


def test_the_readme_example():
    block = re.search(r"```pycon\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(block, {}, "README", None, 0))
    assert outcome.attempted and not outcome.failed


def test_the_demo():
    output = subprocess.run([sys.executable, ROOT / "examples" / "demo.py"], capture_output=True, text=True).stdout
    assert "19 components, 9 embedded" in output and "verify(): True" in output
