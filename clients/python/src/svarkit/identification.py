"""The schemes, for the key `identification`: `svarkit.identification.recursive()`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
