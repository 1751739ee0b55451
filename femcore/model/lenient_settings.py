"""Settings that are possible, but make the checks far kinder than any standard does. Most are slips of a unit."""

from collections.abc import Iterator

from femcore.model.schema import DesignRules, ModelData, Rules
from femcore.model.units import metres

# What EN 1990, EN 1993-1-1 and their national annexes reach on the kind side. The verdict itself tells of a low γM.
_LEAST = {"gamma_g": 1.0, "gamma_q": 1.0, "xi": 0.8, "beta": 0.75}
_MOST = {"eta": 1.2, "lambda_LT0": 0.4}
_USUAL_DESIGN = DesignRules()
_LEAST_RATIO = 10
# In metres: a movement that is allowed, a span, the distance between frames, and a height within a section.
_MOST_MOVEMENT, _MOST_SPAN, _LEAST_SPACING, _MOST_REACH = 1.0, 500.0, 0.1, 2.0


def lenient_settings(data: ModelData) -> list[str]:
    notes: list[str] = []
    if data.rules is not None:
        notes += _factors("rules", data.rules)
    if data.design != _USUAL_DESIGN:
        notes += _factors("design", data.design)
    if data.limits or data.restraints or data.spacing:
        notes += _lengths(data)
    return notes


def _factors(place: str, table: Rules | DesignRules) -> Iterator[str]:
    given = [(key, getattr(table, key, least), least) for key, least in _LEAST.items()]
    given += [(f"gamma.{kind}", value, _LEAST["gamma_q"]) for kind, value in getattr(table, "gamma", {}).items()]
    for key, value, least in given:
        if value < least:
            yield f"{place}.{key}: {value:g} is below {least:g}, which lowers the safety. Check it."
    for key, most in _MOST.items():
        if (value := getattr(table, key, most)) > most:
            yield f"{place}.{key}: {value:g} is above {most:g}, which lowers the safety. Check it."


def _lengths(data: ModelData) -> Iterator[str]:
    metre, unit = metres(data.units), data.units.length

    def doubt(place: str, value: float, cause: str, example: str) -> str:
        return f'{place}: {value:g} {unit} {cause}. If another unit is meant, write it out, as in "{example}".'

    if data.spacing and data.spacing * metre < _LEAST_SPACING:
        yield doubt("spacing", data.spacing, "leaves the frame next to no area load", "6 m")
    for name, limit in data.limits.items():
        if limit.limit and limit.limit * metre > _MOST_MOVEMENT:
            yield doubt(f"limits.{name}.limit", limit.limit, "allows any movement", "20 mm")
        if limit.length and limit.length * metre > _MOST_SPAN:
            yield doubt(f"limits.{name}.length", limit.length, "allows any movement", "24 m")
        if limit.ratio and limit.ratio < _LEAST_RATIO:
            yield f"limits.{name}.ratio: {limit.ratio:g} allows any movement. For a 200th of the length, give 200."
    for name, restraint in data.restraints.items():
        if not isinstance(restraint.level, str) and abs(restraint.level) * metre > _MOST_REACH:
            yield doubt(f"restraints.{name}.level", restraint.level, "lies far outside the section", "150 mm")
