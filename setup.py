"""Packaging. Sage is no dependency, so that installing into a Sage adds no second one."""

import re
from pathlib import Path

from setuptools import find_packages, setup

HERE = Path(__file__).parent
VERSION = re.search(r'__version__ = "(.+)"', (HERE / "sage_skewpairs/__init__.py").read_text())[1]

# Singular serves function fields, graphs and combinat posets and Lie algebras,
# symbolics the symbolic ring, and GAP groups and the universal cyclotomic field.
PASSAGEMATH = (
    "modules flint pari linbox ntl repl singular graphs combinat plot symbolics gap groups"
)

setup(
    name="sage-skewpairs",
    version=VERSION,
    description="Canonical forms of pairs of skew-symmetric matrices under congruence, for Sage",
    long_description=(HERE / "README.rst").read_text(encoding="utf-8"),
    long_description_content_type="text/x-rst",
    license="GPL-2.0-or-later",
    license_files=["LICENSE"],
    packages=find_packages(include=["sage_skewpairs*"]),
    python_requires=">=3.9",
    extras_require={
        "passagemath": [f"passagemath-{name}~=10.8.13" for name in PASSAGEMATH.split()],
        "test": ["pytest", "pytest-timeout", "tqdm", "distributed"],
        "lint": ["ruff~=0.17.8", "mypy~=2.5.0"],
        "docs": ["sphinx", "sphinx-mathjax-offline"],
    },
    classifiers=[
        "Intended Audience :: Science/Research",
        "Programming Language :: Python :: 3",
        "Topic :: Scientific/Engineering :: Mathematics",
    ],
)
