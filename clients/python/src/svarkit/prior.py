"""The priors of Bayesian models: `svarkit.prior.minnesota(lambda_=0.2)`."""
from ._registry import Functions as _Functions

_functions = _Functions(__name__)
__getattr__ = _functions.find
__dir__ = _functions.names
