"""Removes and renames the entries of a model's dictionary, minding all that refers to them."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from femcore.errors import ModelError, listing, unknown
from femcore.model.parameters import Address, dotted

_CHECKED_UNDER = ("design.ultimate", "design.serviceability", "limits.*.under")
_LOADINGS = (
    "combinations.*.#", "envelopes.*", "cases.*.requires", "moving.*.requires", "members.*.pretension.case",
    "cases.*.loads.*.case", *_CHECKED_UNDER,
)  # fmt: skip
# Where each table's names are used. * stands for every entry, and # for the keys of a table.
REFERENCES = {
    "materials": ("sections.*.material",),
    "sections": ("members.*.section", "members.*.haunches.*.section", "design.families.#"),
    "nodes": (
        "members.*.nodes", "links.*.nodes", "supports.#", "masses.#", "cases.*.loads.*.node", "restraints.*.node",
        "limits.*.sway", "limits.*.spread", "site.cranes.*.rails",
    ),
    "members": (
        "nodes.*.on", "cases.*.loads.*.member", "moving.*.path", "restraints.*.member", "limits.*.sag", "site.skin",
    ),
    "cases": (*_LOADINGS, "site.replaced", "site.copied.#"),
    "moving": _LOADINGS,
    "combinations": _LOADINGS,
    "envelopes": _CHECKED_UNDER,
    **dict.fromkeys(("parameters", "supports", "masses", "links", "restraints", "limits"), ()),
}  # fmt: skip
_ONE_SET_OF_NAMES = ("cases", "moving", "combinations")


def remove(plain: dict[str, Any], expressions: Iterable[Address], table: str, name: str) -> None:
    _require_entry(plain, table, name)
    uses = [address for address, _ in _uses(plain, expressions, table, name) if address[:2] != (table, name)]
    if uses:
        places = dict.fromkeys(dotted(address[:-1] if isinstance(address[-1], int) else address) for address in uses)
        raise ModelError(f"{table}.{name}: it is used by {listing(places)}. Remove or change those first.")
    del plain[table][name]


def remove_load(plain: dict[str, Any], _: Iterable[Address], case: str, index: int) -> None:
    _require_entry(plain, "cases", case)
    loads = plain["cases"][case].get("loads", [])
    if index not in range(-len(loads), len(loads)):
        raise ModelError(f"cases.{case}.loads: there are {len(loads)}, counted from 0, and no load {index!r}.")
    del loads[int(index)]


def rename(plain: dict[str, Any], expressions: Iterable[Address], table: str, old: str, new: str) -> None:
    _require_entry(plain, table, old)
    if table in ("supports", "masses"):
        raise ModelError(
            f"{table}.{old}: it has the name of its node. Rename the node, or remove this and add another."
        )
    if new == old:
        return
    for other in _ONE_SET_OF_NAMES if table in _ONE_SET_OF_NAMES else (table,):
        if new in plain.get(other, ()):
            raise ModelError(f"{other}.{new}: this name is in use. Choose another.")
    for address, _ in _uses(plain, expressions, table, new):  # such as a built-in material, which it would replace
        raise ModelError(f"{dotted(address)}: it already means something else by '{new}'. Choose another name.")
    for address, is_key in [*_uses(plain, expressions, table, old), ((table, old), True)]:
        holder, last = _at(plain, address[:-1]), address[-1]
        if is_key:
            entries = {new if key == old else key: entry for key, entry in holder.items()}
            holder.clear()
            holder.update(entries)
        else:
            holder[last] = _word(old).sub(lambda _: new, holder[last]) if table == "parameters" else new


def places_using(plain: dict[str, Any], table: str, name: str) -> list[Address]:
    """Expressions are not searched."""
    return [address for address, _ in _uses(plain, (), table, name)]


def _require_entry(plain: dict[str, Any], table: str, name: str) -> None:
    if table not in REFERENCES:
        raise unknown("model", "table of named entries", table, REFERENCES)
    if name not in plain.get(table, ()):
        raise unknown(table, "entry", name, plain.get(table, ()))


def _uses(
    plain: dict[str, Any], expressions: Iterable[Address], table: str, name: str
) -> Iterator[tuple[Address, bool]]:
    """Each place that uses the name, and whether it does so as a key."""
    if table == "parameters":
        yield from ((address, False) for address in expressions if _word(name).search(_at(plain, address)))
    for pattern in REFERENCES[table]:
        yield from _matches(plain, pattern.split("."), (), name)


def _matches(value: Any, steps: list[str], address: Address, name: str) -> Iterator[tuple[Address, bool]]:
    if steps == ["#"]:
        yield from [((*address, name), True)] * (name in value)
    elif not steps and not isinstance(value, list):
        yield from [(address, False)] * (value == name)
    elif not steps or steps[0] == "*":
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _matches(entry, steps[1:], (*address, key), name)
    elif isinstance(value, dict) and steps[0] in value:
        yield from _matches(value[steps[0]], steps[1:], (*address, steps[0]), name)


def _word(name: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![\w.]){re.escape(name)}(?!\w)")


def _at(value: Any, address: Address) -> Any:
    for step in address:
        value = value[step]
    return value
