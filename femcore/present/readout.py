"""One result or envelope as people read it: in handy units, with round-off made 0."""

from collections.abc import Mapping

from femcore.caching import cached_property
from femcore.present.table import Column
from femcore.present.text import figure
from femcore.present.units import KINDS, Unit, handy_units
from femcore.results.values import Peak
from femcore.results.view import ResultView


class Readout(ResultView):
    @cached_property
    def units(self) -> Mapping[str, Unit]:
        return handy_units(self.structure.units)

    def shown(self, quantity: str, value: float) -> float:
        return float(value * self.units[quantity].factor) if abs(value) > self.round_off[KINDS[quantity]] else 0.0

    def column(self, quantity: str, heading: str | None = None) -> Column:
        digits = 4 if quantity == "x" else 5
        return Column(quantity if heading is None else heading, self.units[quantity].symbol, digits)

    def companions(self, peak: Peak) -> list[float]:
        """N, V and M at a member's peak, or the whole reaction at a support's."""
        return [self.shown(key, value) for key, value in (peak.forces or {}).items()]

    def place(self, quantity: str, peak: Peak) -> float | None:
        """Where on the member the peak lies; nowhere, if it is 0."""
        return self.shown("x", peak.x) if peak.x is not None and self.shown(quantity, peak.value) else None


def governed_by(peak: Peak) -> str:
    """The combination, and where along their paths the wheels then stand."""
    trains = [
        f"{train} at {', '.join(figure(round(x, 6)) for x in wheels)}"
        for train, wheels in (peak.position or {}).items()
        if wheels
    ]
    if len(trains) == 1 and peak.by in (peak.position or ()):
        return trains[0]
    return f"{peak.by} ({'; '.join(trains)})" if trains else peak.by or ""


def span_ratio(length: float, deflection: float) -> str:
    """The n of "span / n", rounded down."""
    if not deflection:
        return ""
    ratio = length / abs(deflection) * (1 + 1e-9)
    return "> 99999" if ratio >= 1e5 else str(int(ratio)) if ratio >= 10 else figure(ratio, 2)
