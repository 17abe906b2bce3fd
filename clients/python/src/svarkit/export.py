"""The exporters, for the key `exports`: `svarkit.export.xlsx()`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
