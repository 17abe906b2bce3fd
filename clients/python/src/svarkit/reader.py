"""The readers of data files, for the key `reader`: `svarkit.reader.excel(sheet="Data")`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
