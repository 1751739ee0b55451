"""`crosscheck eval`: a calculator over the functions of a check."""

import argparse
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, is_dataclass
from typing import Any, TypeAlias

import numpy as np

from validation.cli import _shared
from validation.engine.discovery import InputError
from validation.engine.lookup import is_called
from validation.report.records import to_json
from validation.report.wording import function_name, signature

Function: TypeAlias = Callable[..., Any]

_WORDS = {"true": True, "false": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="a check's id or a function's name, from `crosscheck list`")
    parser.add_argument(
        "words",
        nargs="*",
        metavar="[FUNCTION] NAME=VALUE",
        help='a value is a number, a word, a list as 1,2,3 or rows as "1,2;3,4"; without any, the functions are listed',
    )
    _shared.add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    entries, only = _shared.named(arguments.id)
    functions = [only] if only else list(dict.fromkeys(each for entry in entries for each in entry.check.functions))
    if not functions:
        raise InputError(f"{arguments.id} has no function to calculate with. `crosscheck show` gives its numbers.")
    values = _values([word for word in arguments.words if "=" in word])
    named = _named(functions, [word for word in arguments.words if "=" not in word])
    results = {function_name(function): _call(function, values) for function in _fitting(named, values)}
    if arguments.format == "json":
        print(to_json({"arguments": values, "results": results}))
        return 0
    for name, result in results.items():
        # The arguments are echoed as they were understood: 1,5 is a list, not one and a half.
        print(f"{name}({', '.join(f'{key}={value!r}' for key, value in values.items())})")
        print(*_lines("", result), sep="\n")
    return 0


def _values(assignments: Sequence[str]) -> dict[str, Any]:
    values = {}
    for assignment in assignments:
        name, _, text = assignment.partition("=")
        if name in values:
            raise InputError(f"{name} is given twice. Give several values as {name}=1,2,3.")
        if not name or not text:
            raise InputError(f"'{assignment}' is incomplete. Write name=value, without spaces.")
        values[name] = _value(text)
    return values


def _value(text: str) -> Any:
    for separator in ";,":
        if separator in text:
            return [_value(part) for part in text.removesuffix(separator).split(separator)]
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return _WORDS.get(text.lower(), text)


def _named(functions: Sequence[Function], names: Sequence[str]) -> Sequence[Function]:
    for name in names:
        if not any(is_called(function, name) for function in functions):
            raise InputError(f"'{name}' is neither name=value nor a function of this check:{_menu(functions)}")
    return [function for function in functions if not names or any(is_called(function, name) for name in names)]


def _fitting(functions: Sequence[Function], values: Mapping[str, Any]) -> list[Function]:
    """Those that take all the names given, and need no other."""
    objections = {function: _objection(function, values) for function in functions}
    if all(objections.values()):
        lines = "".join(f"\n  {signature(function)}\n    {objection}" for function, objection in objections.items())
        raise InputError(f"give the arguments of one of these functions as name=value:{lines}")
    return [function for function in functions if not objections[function]]


def _objection(function: Function, values: Mapping[str, Any]) -> str:
    parameters = inspect.signature(function).parameters
    missing = [name for name, p in parameters.items() if p.default is p.empty and name not in values]
    unknown = [name for name in values if name not in parameters]
    parts = {"needs": missing, "does not take": unknown}
    return "; ".join(f"{verb} {', '.join(names)}" for verb, names in parts.items() if names)


def _menu(functions: Sequence[Function]) -> str:
    return "".join(f"\n  {signature(function)}" for function in functions)


def _call(function: Function, values: Mapping[str, Any]) -> Any:
    for name, parameter in inspect.signature(function).parameters.items():
        # Any word would count as true.
        if isinstance(parameter.default, bool) and not isinstance(values.get(name, True), bool):
            raise InputError(f"{function_name(function)}: {name} must be true or false, not {values[name]!r}")
    try:
        return function(**values)
    except (ValueError, TypeError, LookupError, ArithmeticError) as error:
        raise InputError(f"{function_name(function)}: {error}") from error


def _lines(name: str, value: Any) -> Iterator[str]:
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, tuple | list) and not all(map(np.isscalar, value)):
        value = dict(enumerate(value))
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _lines(f"{name}.{key}" if name else str(key), item)
        return
    start = f"  {name or 'result'} = "
    numbers = np.array2string(np.asarray(value), 120, separator=", ", prefix=start, threshold=10**6,
                              formatter={"float_kind": "{:.7g}".format})  # fmt: skip
    yield start + numbers
