"""What can be computed, for the key `outputs`: `svarkit.output.responses(horizon=20)`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
