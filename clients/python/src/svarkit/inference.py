"""The ways to get bands, for the key `inference`: `svarkit.inference.residual_bootstrap(draws=2000)`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
