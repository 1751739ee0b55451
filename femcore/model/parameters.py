"""Named parameters. A model holds plain numbers, and beside them the expressions that some of these came from."""

import keyword
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import msgspec

from femcore.errors import ModelError
from femcore.model.expressions import FUNCTIONS, ExpressionError, evaluate, parse, unknown_name
from femcore.model.limits import MAX_NESTING
from femcore.model.quantities import shown
from femcore.model.schema import ModelData, Parameter, Units

Address = tuple[str | int, ...]  # the keys and indices that lead to a number, as in ("nodes", "C", 0)


class ParametricData(ModelData, kw_only=True):
    expressions: dict[Address, str] = {}  # noqa: RUF012 (msgspec copies it)


class Computed(NamedTuple):
    """Stands in a number's place while a model is read, until `separate` parts the two."""

    number: float
    text: str


class Scope:
    """What a number may refer to: the model's units and its parameters."""

    def __init__(self, units: Units, parameters: Mapping[str, Any] | None = None) -> None:
        self.units = units
        self.parameters = dict(parameters or {})
        self.has_computed = False
        self._unread: dict[str, Callable[[], Any]] = {}
        self._waiting: list[str] = []

    def read_parameters(self, readers: Mapping[str, Callable[[], Any]]) -> dict[str, Any]:
        """The entries that `readers` give. Each is called when it is first needed, so they may come in any order."""
        self._unread = dict(readers)
        for name in readers:
            _check_name(name)
            self._read(name)
        return {name: self.parameters[name] for name in readers}

    def compute(self, text: str, place: str) -> float:
        self.has_computed = True
        try:
            term = parse(text)
            for name in term.names:
                self._read(name)
                if name not in self.parameters:
                    raise unknown_name(name, self._unread or self.parameters)
            return float(evaluate(term, {name: _value_of(self.parameters[name]) for name in term.names}))
        except ExpressionError as error:
            raise ModelError(f"{place}: {shown(text)} {error}") from None

    def _read(self, name: str) -> None:
        if name in self.parameters or name not in self._unread:
            return
        if name in self._waiting:
            circle = " → ".join([*self._waiting[self._waiting.index(name) :], name])
            raise ModelError(f"parameters.{name}: it depends on itself ({circle}). Give one of these a number.")
        if len(self._waiting) > MAX_NESTING:
            raise ModelError(f"parameters.{name}: too many others wait for it. Put it before those that use it.")
        self._waiting.append(name)
        self.parameters[name] = entry = self._unread[name]()
        self._waiting.pop()
        if isinstance(entry, Parameter) and entry.range and not _value_of(entry.range[0]) < _value_of(entry.range[1]):
            raise ModelError(f"parameters.{name}.range: it does not rise. Give the least value, then the greatest.")


def separate(value: Any, address: Address, expressions: dict[Address, str]) -> Any:
    """`value` with plain numbers throughout; their expressions go into `expressions`."""
    if isinstance(value, Computed):
        expressions[address] = value.text
        return value.number
    if isinstance(value, msgspec.Struct):
        return type(value)(**separate(msgspec.structs.asdict(value), address, expressions))
    if isinstance(value, dict):
        return {key: separate(item, (*address, key), expressions) for key, item in value.items()}
    if isinstance(value, tuple):
        return tuple(separate(item, (*address, index), expressions) for index, item in enumerate(value))
    return value


def expressions_of(data: ModelData) -> dict[Address, str]:
    return data.expressions if isinstance(data, ParametricData) else {}


def with_expressions(data: ModelData, expressions: dict[Address, str]) -> ModelData:
    tables = {name: getattr(data, name) for name in ModelData.__struct_fields__}
    return ParametricData(**tables, expressions=expressions) if expressions else ModelData(**tables)


def change_expressions(data: ModelData, new: Mapping[Address, str], replaced: Sequence[Address]) -> ModelData:
    expressions = expressions_of(data)
    for entry in replaced:
        for address in [address for address in expressions if address[: len(entry)] == entry]:
            del expressions[address]
    expressions.update(new)
    return with_expressions(data, expressions)


def parameters_of(data: ModelData) -> dict[str, Parameter]:
    """Each as a record, though it be written as a bare number."""
    return {name: each if isinstance(each, Parameter) else Parameter(each) for name, each in data.parameters.items()}


def definition_of(data: ModelData, name: str) -> str | None:
    """The expression that gives a parameter, if it is not a number of its own."""
    expressions = expressions_of(data)
    return expressions.get(("parameters", name)) or expressions.get(("parameters", name, "value"))


def assign_parameter(plain: dict[str, Any], name: str, value: Any) -> None:
    """In a model's dictionary. The parameter keeps its range and its label."""
    entry = plain["parameters"][name]
    plain["parameters"][name] = entry | {"value": value} if isinstance(entry, dict) else value


def dotted(address: Address) -> str:
    """As messages name a place: cases.snow.loads[0].qy."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in address)[1:]


def _value_of(entry: Any) -> float:
    value = entry.value if isinstance(entry, Parameter) else entry
    return float(value.number if isinstance(value, Computed) else value)


def _check_name(name: str) -> None:
    if name in FUNCTIONS or name in ("pi", "π") or keyword.iskeyword(name):
        raise ModelError(f"parameters.{name}: formulas reserve this word. Choose another, such as {name}_.")
    if not (name.isidentifier() and name.replace("_", "a").isalnum()):
        raise ModelError(
            f"parameters: {shown(name)} cannot stand in a formula. Use a letter, then letters, digits or _."
        )
