"""The name, parameters and help of each method's function. The build uses this too, so it imports no library."""
from __future__ import annotations

import keyword
import textwrap
from itertools import takewhile
from typing import Any, Iterable, Iterator, Mapping

Method = Mapping[str, Any]

MODULES = {
    "estimator": "model", "factor-estimator": "model", "nonlinear-estimator": "model", "direct-estimator": "model",
    "prior": "prior", "identification": "identification", "inference": "inference", "output": "output",
    "exporter": "export", "data-reader": "reader", "transform": "transform",
}

_HINTS = {"a whole number": "int", "a number": "float", "true or false": "bool", "text": "str", "one of": "str",
          "a series name": "str", "a variable name": "str", "a shock name": "str", "an object": "Mapping[str, Any]"}
_OUTPUT_KEYS = ("keys\n    The keys of every output: its `name` in the results, and what it shows: `variables`,"
                "\n    `from_`, `to`, `frequency`, `aggregate`, `groups`.")


def identifier(name: str) -> str:
    word = name.replace("-", "_")
    return word + "_" if keyword.iskeyword(word) else word


def is_required(option: Mapping[str, Any]) -> bool:
    """`variables` default to the data's columns."""
    return bool(option["required"]) and option["key"] != "variables"


def hint(option: Mapping[str, Any]) -> str:
    words = option["type"]
    plain = next((hint for start, hint in _HINTS.items() if words.startswith(start) and ", or " not in words), "Any")
    return plain if plain == "Any" or is_required(option) else f"{plain} | None"


def positional(method: Method) -> int:
    """How many options may be given in order: a transform's required ones, as in a formula."""
    return len(list(takewhile(is_required, method["options"]))) if method["kind"] == "transform" else 0


def _described(options: Iterable[Mapping[str, Any]], indent: str) -> Iterator[str]:
    for option in options:
        default = f" (default {option['by_default']})" if "by_default" in option else ""
        yield f"{indent}{option['key'] if indent else identifier(option['key'])} : {option['type']}{default}"
        yield textwrap.indent(textwrap.fill(option["description"], 96), indent + "    ")
        yield from _described(option["parts"], indent + "    ")


def documentation(method: Method) -> str:
    options = [*_described(method["options"], ""), *([_OUTPUT_KEYS] if method["kind"] == "output" else [])]
    return "\n".join([textwrap.fill(method["summary"], 100), *(["\nParameters\n----------"] if options else []),
                      *options, "\nReferences\n----------", method["source"], "\nExamples\n--------",
                      f"In an analysis file: {method['example']}"])


def stubs(methods: Iterable[Method]) -> dict[str, str]:
    """The text of each module's .pyi file, from which editors complete and explain."""
    head = "from typing import Any, Mapping\n\n\ndef __getattr__(name: str) -> Any: ...\n"
    texts = dict.fromkeys(MODULES.values(), head)
    for method in (method for method in methods if method["kind"] in MODULES):
        options = [f"{identifier(option['key'])}: {hint(option)}{'' if is_required(option) else ' = ...'}"
                   for option in method["options"]]
        ordered = positional(method)
        parameters = [*options[:ordered], *(["*"] if options[ordered:] else []), *options[ordered:],
                      *(["**keys: Any"] if method["kind"] == "output" else [])]
        result = "str" if method["kind"] == "transform" else "dict[str, Any]"
        help_text = textwrap.indent(documentation(method), "    ").strip().replace("\\", "\\\\").replace('"""', "'''")
        head = f"def {identifier(method['method'])}({', '.join(parameters)}) -> {result}:"
        texts[MODULES[method["kind"]]] += f'\n\n{head}\n    """{help_text}\n    """\n'
    return texts
