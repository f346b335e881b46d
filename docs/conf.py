"""Sphinx settings. MathJax is copied into the build, so the pages need no network."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import sage_skewpairs

project = "sage_skewpairs"
release = sage_skewpairs.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "python"
html_theme_options = {"page_width": "1150px", "description": "Skew-symmetric pairs in Sage"}
html_show_copyright = False
autodoc_typehints = "none"
autodoc_member_order = "alphabetical"
mathjax3_config = {
    "tex": {"macros": {"QQ": r"\mathbb{Q}", "ZZ": r"\mathbb{Z}", "GF": [r"\mathbb{F}_{#1}", 1]}}
}

# The members inherited from these classes are Sage's to document.
autodoc_default_options = {
    "members": True,
    "inherited-members": "ModuleElement, Parent, SageObject",
}
