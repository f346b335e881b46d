"""Sage's global names, with those of the package: for the tests, and the doctests' environment."""

from importlib import import_module

import sage_skewpairs

try:
    _modules = [import_module("sage.all")]
except ImportError:
    _distributions = "repl modules pari flint linbox singular graphs symbolics gap groups plot"
    _modules = [import_module(f"sage.all__sagemath_{name}") for name in _distributions.split()]

for _module in _modules:
    globals().update({k: v for k, v in vars(_module).items() if not k.startswith("_")})
globals().update({name: getattr(sage_skewpairs, name) for name in sage_skewpairs.__all__})
