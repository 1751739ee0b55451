"""A utilisation, and the working that leads to it."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from femcore.caching import cached_property
from femcore.model.schema import Units

_SYMBOL = re.compile(r"\{([^}]+)\}")


class Step(NamedTuple):
    """`formula` is in the symbols of earlier steps, and `numbers` is the same with their values. A value that is
    given, or comes from a table or an analysis, has neither, and a `note` says where from."""

    symbol: str
    formula: str
    numbers: str
    value: float
    unit: str
    note: str

    def __str__(self) -> str:
        sides = [self.symbol, self.formula, self.numbers, f"{_short(self.value)} {self.unit}".strip()]
        return " = ".join(filter(None, sides)) + (f"   [{self.note}]" if self.note else "")


@dataclass(frozen=True)
class Check:
    """`by` is the combination, `wheels` where its trains stand, and `lean` the sense of the sway imperfection in x.
    `x` is the place on the member, and `between` the length that a buckling check covers."""

    title: str
    clause: str
    utilisation: float
    by: str
    x: float
    section_class: int | None
    between: tuple[float, float] | None = None
    lean: int = 0
    wheels: dict[str, tuple[float, ...]] = field(default_factory=dict)
    _working: "Working | None" = field(default=None, repr=False, compare=False)

    @property
    def working(self) -> tuple[Step, ...]:
        return self._working.steps if self._working else ()

    def value_of(self, symbol: str) -> float:
        """Of a step of the working; 0 if it has none such."""
        return self._working.values.get(symbol, 0.0) if self._working else 0.0

    @property
    def place(self) -> str:
        """The combination and the position, in words."""
        parts = [f"under {self.by}"]
        parts += [f"leaning {'right' if self.lean > 0 else 'left'}"] if self.lean else []
        parts += [f"wheels of {name} at {', '.join(map(_short, at))}" for name, at in self.wheels.items()]
        parts += [f"from x = {_short(self.between[0])} to {_short(self.between[1])}"] if self.between else []
        return ", ".join([*parts, f"{'worst ' if self.between else ''}at x = {_short(self.x)}"])

    def __str__(self) -> str:
        return "\n".join([f"{self.title} ({self.clause}), {self.place}", *(f"  {step}" for step in self.working)])

    def to_dict(self) -> dict[str, Any]:
        found = {"title": self.title, "clause": self.clause, "utilisation": self.utilisation, "by": self.by}
        found |= {"x": self.x, "class": self.section_class, "lean": self.lean}
        if self.between:
            found["between"] = list(self.between)
        if self.wheels:
            found["position"] = {name: list(at) for name, at in self.wheels.items()}
        return found | {"working": [step._asdict() for step in self.working]}


class Working:
    """Collects steps. Values come from the check itself; a formula only shows how, with its symbols in braces."""

    def __init__(self, units: Units) -> None:
        self._units, self.values = units, dict[str, float]()
        self._added: list[tuple[str, float, str, str, str]] = []

    def __getitem__(self, symbol: str) -> float:
        return self.values[symbol]

    def add(self, symbol: str, value: Any, kind: str = "", formula: str = "", note: str = "") -> float:
        value = self.values[symbol] = float(value) + 0.0
        self._added.append((symbol, value, kind, formula, note))
        return value

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Written out when they are first asked for, since few workings are ever read."""
        force, length = self._units.force, self._units.length
        units = {"": "", "force": force, "length": length, "moment": f"{force}·{length}"}
        units |= {"area": f"{length}²", "modulus": f"{length}³", "stress": f"{force}/{length}²"}
        steps, shown = [], dict[str, str]()
        for symbol, value, kind, formula, note in self._added:
            shown[symbol] = _short(value)
            numbers = _SYMBOL.sub(lambda found: shown[found[1]], formula)
            steps.append(Step(symbol, _SYMBOL.sub(r"\1", formula), numbers, value, units[kind], note))
        return tuple(steps)


def shown_utilisation(value: float) -> str:
    """To two places, but never so that one above 1 reads as 1.00."""
    return f"{max(value, 1.01) if value > 1 else value:.2f}"


def _short(value: float) -> str:
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e7 else f"{value:.4g}"
