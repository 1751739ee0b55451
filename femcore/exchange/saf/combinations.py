"""The file's combinations. A row of an envelope or of a national standard is a list from which to generate them."""

from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from femcore.builder import Model
from femcore.exchange.saf.frame import free_name
from femcore.exchange.saf.notes import Notes
from femcore.exchange.saf.sections import Entry
from femcore.exchange.saf.sheets import Row, Workbook
from femcore.model.limits import MAX_GENERATED_COMBINATIONS

Factors = dict[str, float]

# By the folded `National standard`, femcore's rules. Set C has the factors of EN 1990, Table A1.2(C).
_RULES: dict[str, Entry] = {
    "enulsstrgeosetb": {"serviceability": []},
    "enulsstrgeosetc": {"serviceability": [], "gamma_g": 1.0, "gamma_q": 1.3},
    "enslscharacteristic": {"ultimate": "none", "serviceability": ["characteristic"]},
    "enslsfrequent": {"ultimate": "none", "serviceability": ["frequent"]},
    "enslsquasipermanent": {"ultimate": "none", "serviceability": ["quasi-permanent"]},
}
# femcore's kinds of variable action, by the `Load type` of a group.
KINDS = {
    "Domestic": "imposed",
    "Offices": "imposed",
    "Congregation": "assembly",
    "Shopping": "shopping",
    "Storage": "storage",
    "Roofs": "roof",
    "Snow": "snow",
    "Wind": "wind",
    "Temperature": "temperature",
}


class _Term(NamedTuple):
    case: str
    factor: float
    multiplier: float


class _Action(NamedTuple):
    nature: str  # permanent, variable, accidental, ...
    kind: str | None
    exclusive: str | None  # the group in which only one case acts at a time


def read_combinations(book: Workbook, notes: Notes) -> tuple[dict[str, Factors], dict[str, list[str]]]:
    """The model's combinations and envelopes."""
    cases, groups = book.named("StructuralLoadCase"), book.named("StructuralLoadGroup")
    actions = {name: _action(row, groups) for name, row in cases.items()}
    rows = book.named("StructuralLoadCombination")
    terms = {name: list(_terms(row, cases)) for name, row in rows.items()}
    national = [name for name, row in rows.items() if row.word("Category") == "accordingnationalstandard"]
    # Some programs call combinations national that they have already worked out.
    worked_out = any(term.factor != 1 for name in national for term in terms[name])
    combinations: dict[str, Factors] = {}
    envelopes: dict[str, list[str]] = {}
    for name, row in rows.items():
        factors: Factors = {}
        for case, factor, multiplier in terms[name]:
            factors[case] = _as_typed(factors.get(case, 0.0) + _as_typed(factor) * _as_typed(multiplier))
        kind = row.choice("Type", "Linear", "Envelope", "Nonlinear")
        rivals = [actions[case].exclusive for case, factor in factors.items() if factor and actions[case].exclusive]
        own = free_name(name, cases)
        if name in national and not (worked_out and len(set(rivals)) == len(rivals)):
            found = _by_standard(row, factors, actions, notes, worked_out)
        elif kind == "Envelope":
            found = _every_choice(row, factors, actions)
            notes.add("The envelopes @ take each variable case as present or absent.", name)
        else:
            combinations[own] = factors
            if name in national:
                notes.add(
                    "The combinations @ name a standard, but hold their factors; they are taken as written.", name
                )
            if kind == "Nonlinear":
                notes.add(
                    "The combinations @ are non-linear, by a theory that SAF does not tell. See [analysis].", name
                )
            continue
        generated = {free_name(f"{own}-{n}", {*rows, *cases}): each for n, each in enumerate(found, 1)}
        combinations |= generated
        if generated:
            envelopes[own] = list(generated)
    return combinations, envelopes


def _as_typed(factor: float) -> float:
    """Some writers keep single precision, and so 1.350000023841858."""
    return (
        float(str(np.float32(factor)))
        if abs(factor) < 1e30 and float(np.float32(factor)) == factor
        else round(factor, 14)
    )


def _terms(row: Row, cases: Mapping[str, Row]) -> Iterator[_Term]:
    """A case takes the numbers before it, whatever their headings: one writer sets them a column too early."""
    start = next((i for i, (key, _) in enumerate(row.ordered) if "factor" in key or "casename" in key), None)
    numbered = [key.removeprefix("loadcasename") for key in row.cells if key.startswith("loadcasename")]
    misplaced = [v for key, v in row.ordered if "multiplier" in key and isinstance(v, str) and v.strip() in cases]
    if not misplaced:
        for n in numbered:
            row.find(f"Load case name {n}", cases)
            multiplier = row.number(f"Multiplier {n}", default=row.number(f"Load multiplier {n}", default=1.0))
            yield _Term(row.text(f"Load case name {n}"), row.number(f"Load factor {n}", default=1.0), multiplier)
        return
    numbers: list[float] = []
    for key, value in row.ordered[start:]:
        if not isinstance(value, str):
            numbers.append(row.parsed(key, str(value)))
        elif value.strip() in cases or key != "id":
            row.find(key, cases, value.strip())
            yield _Term(value.strip(), *[*numbers, 1.0, 1.0][:2])
            numbers = []


def _action(case: Row, groups: Mapping[str, Row]) -> _Action:
    group = case.find("Load group", groups) if case.has("Load group") else case
    kinds = {name.lower(): kind for name, kind in KINDS.items()}
    kind = kinds.get(case.word("Load type")) or kinds.get(group.word("Load type"))
    nature = case.word("Action type") or group.word("Load group type")
    if group.word("Load group type") == "seismic":
        nature = "seismic"
    return _Action(nature, kind, group.name if group.word("Relation") == "exclusive" else None)


def _by_standard(
    row: Row, factors: Factors, actions: Mapping[str, _Action], notes: Notes, worked_out: bool
) -> list[Factors]:
    rules = _RULES.get(row.word("National standard"))
    if rules is None or any(actions[case].nature not in ("permanent", "variable") for case in factors):
        notes.add("COMBINATIONS LEFT OUT: @, whose standard or kinds of action femcore does not know.", row.name)
        return []
    if worked_out and any(factor != 1 for factor in factors.values()):
        notes.add("The factors in @ are taken as multipliers, on top of those of EN 1990. Check them.", row.name)
    model = Model().set_rules(**rules)
    aliases = {f"case {number}": case for number, case in enumerate(factors)}
    for alias, case in aliases.items():
        action = actions[case]
        if action.nature == "permanent":
            model.add_case(alias, kind="permanent")
            continue
        if action.kind is None:
            notes.add(
                "The variable cases @ are of no kind that femcore knows; they take ψ of storage, the highest.", case
            )
        model.add_case(alias, kind=action.kind or "storage", group=action.exclusive or [])
    notes.add(
        "@ are envelopes of combinations generated by EN 1990 with its recommended factors (ULS: 6.10).", row.name
    )
    return [
        {aliases[alias]: round(factor * factors[aliases[alias]], 12) for alias, factor in combination.items()}
        for combination in model.combinations.values()
    ]


def _every_choice(row: Row, factors: Factors, actions: Mapping[str, _Action]) -> list[Factors]:
    permanent = {case: factor for case, factor in factors.items() if actions[case].nature == "permanent"}
    choices: dict[tuple[str | None, str | None], list[Factors]] = {}
    for case, factor in factors.items():
        if case not in permanent:
            group = actions[case].exclusive
            choices.setdefault((group, None if group else case), [{}]).append({case: factor})
    picks = list(islice(product(*choices.values()), MAX_GENERATED_COMBINATIONS + 1))
    if len(picks) > MAX_GENERATED_COMBINATIONS:
        raise row.error("Type", f"it gives more than {MAX_GENERATED_COMBINATIONS:,} combinations. List fewer cases.")
    found = (permanent | {case: factor for each in pick for case, factor in each.items()} for pick in picks)
    return [combination for combination in found if combination]
