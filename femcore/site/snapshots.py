"""The site's cases as copies in a model's dictionary, and what becomes of them when that is read again.

A copy that comes back as it left gives way to the site again, so it cannot go stale. One that was changed is the
model's own from then on, and remembers which loads it was made from.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from msgspec.structs import replace

from femcore.errors import listing
from femcore.model.parameters import expressions_of, with_expressions
from femcore.model.parsing import parse_model
from femcore.model.schema import Case, ModelData
from femcore.model.site import CaseCopy, Snapshot
from femcore.model.writing import to_plain
from femcore.site.cases import checksum, is_main, loads_of, with_cases
from femcore.site.derivation import Action

_REFERENCES = {"restraints": ("node", "member"), "limits": ("sag", "sway", "spread")}


def with_copies(data: ModelData, actions: Sequence[Action]) -> ModelData:
    cases, copies = with_cases(data, actions), {}
    for name in (case.name for action in actions for case in action.cases):
        written, case = data.cases.get(name, Case()), cases[name]
        loads = case.loads[len(written.loads) :]
        given = {key: getattr(case, key) for key in ("kind", "group") if not getattr(written, key)}
        copies[name] = CaseCopy(len(loads), checksum(loads), **given)
    snapshot = Snapshot(copies, tuple(dict.fromkeys(_named_parts(data))))
    return with_expressions(replace(data, cases=cases, snapshot=snapshot), dict(expressions_of(data)))


def without_copies(data: ModelData, snapshot: Snapshot) -> tuple[ModelData, list[str]]:
    """Also returns what the model has lost with its nodes and members, which is added to its assumptions."""
    plain = to_plain(data, expressions=True)
    del plain["snapshot"]
    gone = {part for part in snapshot.parts if part not in data.nodes and part not in data.members}
    notes = list(_forget(plain, gone))
    if lost := [part for part in _parts_of_site(data) if part in gone]:
        del plain["site"]
        notes.append(
            f"The site's loads were derived for a frame with {listing(lost)}. They now stand in the cases as written "
            "and follow nothing: check them, or give the site again."
        )
    for name, copy in snapshot.cases.items() if "site" in plain else ():
        _take_back(plain, name, data.cases.get(name), copy)
    plain["assumptions"] = [*data.assumptions, *notes]
    return parse_model(plain), notes


def about_copies(data: ModelData, actions: Sequence[Action]) -> Iterator[str]:
    """Warnings about the cases that were changed as copies."""
    copied, omitted = (data.site.copied, data.site.omitted) if data.site else ({}, ())
    for action in actions:
        changed = [case for case in action.set_aside if case.name in copied]
        stale = [
            c.name for c in changed if c.name not in omitted and checksum(loads_of(c, data.units)) != copied[c.name]
        ]
        if stale:
            yield (
                f"site.copied: {listing(stale)} began as a copy of the site's loads, which have changed since with the "
                "site or the frame. Change those first and copy again, or remove the name from site.copied."
            )
        if changed and (others := [case.name for case in action.cases if not is_main(case.name)]):
            yield (
                f"site.copied: you changed or removed {listing(case.name for case in changed)}, but {listing(others)} "
                "still act as the site gives them. Treat them alike, or remove the name from site.copied."
            )


def _take_back(plain: dict[str, Any], name: str, case: Case | None, copy: CaseCopy) -> None:
    site = plain["site"]
    if name in site.get("replaced", ()):
        return
    first = None if case is None else _place_of_copy(case, copy)
    if first is None:
        site.setdefault("omitted" if case is None else "replaced", []).append(name)
        site.setdefault("copied", {})[name] = copy.checksum
        return
    written = plain["cases"][name]
    del written.setdefault("loads", [])[first : first + copy.loads]
    for key in ("kind", "group"):
        if getattr(copy, key):
            del written[key]
    if written == {"loads": []}:
        del plain["cases"][name]


def _place_of_copy(case: Case, copy: CaseCopy) -> int | None:
    """Where the copied loads begin among the case's, if all that was copied is unchanged."""
    if not case.kind or copy.kind not in (None, case.kind) or copy.group not in ((), case.group):
        return None
    firsts = range(len(case.loads) - copy.loads, -1, -1)
    return next((i for i in firsts if checksum(case.loads[i : i + copy.loads]) == copy.checksum), None)


def _forget(plain: dict[str, Any], gone: set[str]) -> Iterator[str]:
    """Takes removed parts out of the restraints and the limits."""
    for table, keys in _REFERENCES.items():
        for name, entry in list(plain.get(table, {}).items()):
            for key in keys:
                names = _each(entry.get(key, ()))
                if lost := [part for part in names if part in gone]:
                    entry[key] = [part for part in names if part not in gone]
                    if key in ("sag", "spread") or not any(entry.get(other) for other in keys):
                        plain[table].pop(name, None)
                    what = "it no longer holds there" if name in plain[table] else "it is left out"
                    yield f"{table}.{name}: the model has lost {listing(lost)}, so {what}. Give it for the new frame."


def _named_parts(data: ModelData) -> Iterator[str]:
    yield from _parts_of_site(data)
    for table, keys in _REFERENCES.items():
        yield from (
            part for entry in getattr(data, table).values() for key in keys for part in _each(getattr(entry, key))
        )


def _parts_of_site(data: ModelData) -> list[str]:
    return (
        [*data.site.skin, *(node for crane in data.site.cranes.values() for node in crane.rails)] if data.site else []
    )


def _each(names: str | Sequence[str]) -> Sequence[str]:
    return (names,) if isinstance(names, str) else names
