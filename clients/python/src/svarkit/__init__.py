"""Structural vector autoregressions, from pandas to pandas.

    results = svarkit.run(frame, model=svarkit.model.var(lags=4), identification="recursive", outputs="responses")
    results.frame("responses")

Each method is a function in `model`, `prior`, `identification`, `inference`, `output`, `export`, `reader` or
`transform`. SvarKit runs in a Java process, which starts at first use and ends with this one.
"""
from . import export, identification, inference, model, output, prior, reader, transform
from ._analysis import check, load, read_data, run
from ._errors import InputError, MethodError, NoSolutionError, ServiceError, SvarError, SvarWarning
from ._launch import installation
from ._registry import describe, methods, step
from ._results import Results
from ._schemes import FittedModel
from ._session import register, start, stop, unregister

__all__ = [
    "FittedModel", "InputError", "MethodError", "NoSolutionError", "Results", "ServiceError", "SvarError",
    "SvarWarning", "check", "describe", "export", "identification", "inference", "installation", "load", "methods",
    "model", "output", "prior", "read_data", "reader", "register", "run", "start", "step", "stop", "transform",
    "unregister",
]
