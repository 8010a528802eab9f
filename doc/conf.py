"""Sphinx configuration."""

import sage_primdec

project = "sage_primdec"
author = "the sage_primdec developers"
copyright = "2026, " + author
release = sage_primdec.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"
exclude_patterns = ["_build"]
autodoc_typehints = "none"
autodoc_member_order = "bysource"
highlight_language = "python"
html_theme_options = {"page_width": "1100px", "description": "Primary decomposition for SageMath"}
