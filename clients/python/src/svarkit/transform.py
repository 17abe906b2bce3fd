"""Formulas for the key `series`: `svarkit.transform.hp_cycle("log(gdp)", 1600)`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
