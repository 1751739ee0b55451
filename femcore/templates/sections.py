"""The sections that a template chooses from: for each role a list, about 15 % heavier at each step."""

from functools import cache
from typing import Any, NamedTuple

from femcore.model.profiles import catalogue, find_profile
from femcore.templates.columns import FOUNDATION_WIDTH
from femcore.templates.draft import Draft, Group, tidy

_TUBES = (
    *((42.4, 3.2), (48.3, 3.2), (60.3, 3.2), (76.1, 3.2), (88.9, 3.2), (88.9, 4), (101.6, 4), (114.3, 4), (114.3, 5)),
    *((139.7, 5), (168.3, 5), (168.3, 6.3), (193.7, 6.3), (193.7, 8), (219.1, 8), (219.1, 10), (244.5, 10), (273, 10)),
    *((273, 12.5), (323.9, 12.5), (323.9, 16), (355.6, 16), (406.4, 16), (406.4, 20), (508, 20), (508, 25), (610, 25)),
)
_FAMILIES = {"beam": ("IPE", 0.12), "column": ("HEA", 0.13), "chord": ("HEA", 0.0), "girder": ("HEB", 0.2)}
_WELDED_DEPTHS = (700, 800, 900, 1000, 1100, 1200, 1350, 1500, 1650, 1800, 2000, 2200, 2400, 2700, 3000)


class Choice(NamedTuple):
    depth: float
    keys: dict[str, Any]


def choices(group: Group) -> list[Choice]:
    if group.profile:
        return [_rolled(group.profile)]
    ladder = _ladder(group.role)
    return [choice for choice in ladder if choice.depth >= group.least_depth] or ladder[-1:]


def section_table(draft: Draft, chosen: dict[str, Choice]) -> dict[str, dict[str, Any]]:
    return {
        name: each.keys | {"material": each.keys.get("material", draft.options.steel)} for name, each in chosen.items()
    }


@cache
def _ladder(role: str) -> list[Choice]:
    if role == "bar":
        return [_shaped("tube", diameter=diameter, t=wall) for diameter, wall in _TUBES]
    if role == "foundation":
        keys = {"shape": "rectangle", "b": FOUNDATION_WIDTH}
        return [Choice(h / 10, keys | {"h": tidy(h / 10), "material": "C30/37"}) for h in range(5, 31)]
    family, least = _FAMILIES[role]
    rolled = sorted((_rolled(p.name) for p in catalogue().values() if p.family == family), key=lambda c: c.depth)
    welded = [_welded(h) for h in _WELDED_DEPTHS if h > (600 if family == "IPE" else 1100)]
    return [choice for choice in rolled if choice.depth >= least] + welded


def _rolled(name: str) -> Choice:
    return Choice(find_profile(name, "profile").dimensions[0] / 1000, {"profile": name})


def _welded(h: int) -> Choice:
    return _shaped("i", h=h, b=10 * round(12 + h / 55), tw=round(4 + h / 100), tf=min(40, round(10 + h / 70)))


def _shaped(shape: str, **millimetres: float) -> Choice:
    sizes = {key: f"{size:g} mm" for key, size in millimetres.items()}
    return Choice(next(iter(millimetres.values())) / 1000, {"shape": shape, **sizes})
