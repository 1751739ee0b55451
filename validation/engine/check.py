"""What a check states: a formula, its independent twin, where both hold, and how closely they must agree."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any, Literal, TypeAlias, get_args

Kind: TypeAlias = Literal["exact", "approximate", "example", "rule"]
Sort: TypeAlias = Literal[
    "solver", "3D solver", "quadrature", "equilibrium", "eigenvalue problem", "differential equation",
    "optimisation", "geometry", "printed numbers",
]  # fmt: skip
Nature: TypeAlias = Literal["error", "limit", "minor", "misprint"]
Band: TypeAlias = tuple[float, float]

EXACT = 1e-9


@dataclass(frozen=True)
class LogUniform:
    """A range that spans decades."""

    low: float
    high: float


@dataclass(frozen=True)
class Integers:
    """Whole numbers, both ends included."""

    low: int
    high: int


@dataclass(frozen=True)
class Choice:
    """One of the given options."""

    options: Sequence[Any]


Range: TypeAlias = tuple[float, float] | LogUniform | Integers | Choice


@dataclass(frozen=True)
class Printed:
    """A number as the source prints it. It holds to half a unit of its last digit.

    `within` allows a larger absolute difference, and `reason` then says where that comes from.
    """

    text: str
    within: float | None = None
    reason: str = ""

    def __post_init__(self) -> None:
        if self.within is not None and not self.reason:
            raise ValueError(f"printed value {self.text}: give the reason for within={self.within}")

    @property
    def allowance(self) -> float:
        if self.within is not None:
            return self.within
        return 0.5 * 10.0 ** int(Decimal(self.text).as_tuple().exponent)


@dataclass(frozen=True)
class Evidence:
    """One quantity three ways: following the text, by the corrected form, and by independent means."""

    quantity: str
    text: float
    corrected: float
    independent: float


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """A place where the text is wrong. It stands if the corrected value meets the independent one and the text's
    does not, both to the relative `tolerance`.

    `nature` says what kind of fault it is, `unsafe` on which side the text's value lies, and `remark` what else a
    reader needs to weigh it.
    """

    place: str
    reads: str
    right: str
    unsafe: bool
    evidence: Callable[[], Evidence]
    tolerance: float = EXACT
    nature: Nature | None = None
    remark: str = ""

    def __post_init__(self) -> None:
        if self.nature not in (None, *get_args(Nature)):
            raise ValueError(f"erratum at {self.place}: nature must be one of {get_args(Nature)}, not {self.nature!r}")


@dataclass(frozen=True, kw_only=True)
class Check:
    """A formula beside its twin.

    `formula` and `twin` take the parameters by keyword, and return a number, an array, or a mapping of names to
    those. The error of each name is relative to the twin's largest magnitude under that name, or to `scale` if
    that is larger. What must hold depends on what is given:

    - `printed`: the formula's values (the twin's, for a name that only it has) meet the printed numbers;
    - `band`: the signed error (|formula| too large is positive) stays within it;
    - a twin and no band: the error stays within `tolerance`;
    - `refine`: the twin also takes this keyword, and the error must fall as it steps through the values.
    """

    id: str
    formula: Callable[..., Any]
    twin: Callable[..., Any] | None = None
    kind: Kind = "exact"
    title: str = ""
    source: str = ""
    functions: Sequence[Callable[..., Any]] = ()  # the library functions under test
    twin_text: str = ""
    sort: Sort = "solver"
    ranges: Mapping[str, Range] = field(default_factory=dict)
    valid: Callable[..., bool] | None = None  # rejects draws outside the range of validity
    edges: Sequence[Mapping[str, Any]] = ()  # further points; the ends of each range are always tried
    samples: int = 50
    scale: Callable[..., float | Mapping[str, float]] | None = None
    tolerance: float = EXACT
    reason: str = ""  # why the tolerance is wider than EXACT, or what an approximation neglects
    band: Band | Mapping[str, Band] | None = None
    unsafe: Literal["low", "high"] | None = None  # the side on which an approximation's error is unsafe
    refine: tuple[str, Sequence[Any]] | None = None
    printed: Mapping[str, str | Printed] = field(default_factory=dict)
    errata: Sequence[Erratum] = ()
    needs: str | None = None  # an optional module; without it the check is skipped

    def __post_init__(self) -> None:
        if self.twin is None and not self.printed:
            raise ValueError(f"check {self.id}: give a twin or printed numbers to compare the formula with")
        if self.tolerance > EXACT and not self.reason:
            raise ValueError(f"check {self.id}: give the reason for tolerance={self.tolerance}")
        if self.printed and self.ranges:
            raise ValueError(f"check {self.id}: printed numbers belong to one point; move the ranges to a second check")
        if self.kind not in get_args(Kind):
            raise ValueError(f"check {self.id}: kind must be one of {get_args(Kind)}, not {self.kind!r}")
        if self.unsafe not in (None, "low", "high"):
            raise ValueError(f"check {self.id}: unsafe must be 'low' or 'high', not {self.unsafe!r}")
        for name, span in self.ranges.items():
            if not _is_range(span):
                raise ValueError(
                    f"check {self.id}: the range of {name} is {span!r}; give (low, high), LogUniform(low, high) above"
                    " zero, Integers(low, high) or Choice([...])"
                )
        for band in self.band.values() if isinstance(self.band, Mapping) else [self.band]:
            if band is not None and not _is_interval(band):
                raise ValueError(f"check {self.id}: give a band as (low, high), like (-0.03, 0.01), not {band!r}")


def _is_range(span: Any) -> bool:
    if isinstance(span, Choice):
        return len(span.options) > 0
    if isinstance(span, LogUniform | Integers):
        return _is_interval((span.low, span.high)) and (isinstance(span, Integers) or span.low > 0)
    return _is_interval(span)


def _is_interval(ends: Any) -> bool:
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        return False
    return all(isinstance(end, Real) and math.isfinite(end) for end in ends) and ends[0] <= ends[1]
