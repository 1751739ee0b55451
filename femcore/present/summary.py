"""What `femcore solve` tells a person, in the order in which an engineer wants it."""

import re
from collections.abc import Iterable, Sequence

from femcore.analysis.diagnosis import diagnose
from femcore.builder import Model
from femcore.present import findings, result_tables, support_tables
from femcore.present.readout import Readout
from femcore.present.table import Column, Heading, Item, Table
from femcore.present.text import counted, figure, recipe
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.view import StructureView, leading, view_of

_FEW = 12  # so many cases and combinations are each shown in full


def summary(
    model: Model,
    results: Results,
    everything: bool = False,
    stations: int | None = None,
    places: Sequence[tuple[str, float]] = (),
) -> list[Table | str]:
    """With `everything`, each of the results in full; else the envelopes, and the others if they are few.

    With `places`, each a member and an x, only the forces there.
    """
    structure = view_of(results)
    readouts = [Readout(source, structure) for source in in_full(results, everything)]
    notices = [
        *findings.about_stability(results),
        *findings.about_strength(r for r in readouts if not is_for_service(r)),
    ]
    blocks: list[Table | str] = [notice for notice in notices if notice.level == "fail"]
    blocks += [Heading(model.title)] if model.title else [""] * bool(blocks)
    blocks += [f"{name}: {fact}." for name, fact in facts(model, results)]
    blocks += [notice for notice in notices if notice.level != "fail"]
    if not readouts:
        return [*blocks, "The structure is stable. It has no load case yet: add one under [cases]."]
    for readout in readouts:
        blocks += heading(readout)
        blocks += (
            [result_tables.sections(readout, places, "Forces at the sections asked for")]
            if places
            else _tables(readout, everything)
        )
        blocks += [result_tables.stations(readout, stations)] if stations else []
    brief = not everything and is_many(structure)
    blocks += [support_tables.total_loads(structure, results)] if brief and not places else []
    shown = {readout.name for readout in readouts}
    blocks.append(combinations_table(structure, [name for name in cited(structure, blocks) if name not in shown]))
    if model.assumptions and not places:
        blocks += [Heading("Assumptions"), *map(Item, model.assumptions)]
    if brief:
        blocks += [
            "",
            f"Not shown one by one: {_census(structure)}. --case NAME shows one, and --all all that can govern.",
        ]
    return blocks


def _tables(readout: Readout, everything: bool) -> list[Table]:
    forces = everything or not is_for_service(readout)
    tables = [result_tables.governing(readout, forces)] if readout.is_envelope else []
    if everything or not is_minor(readout):
        tables += result_tables.details(
            readout, forces, everything or not (readout.is_envelope and readout.is_factored)
        )
    return tables


def is_many(structure: StructureView) -> bool:
    """Whether there are too many results to show each."""
    return len(structure.cases) + len(structure.paths) + structure.combination_count > _FEW


def in_full(results: Results, everything: bool) -> list[Result | Envelope]:
    """The envelopes, then each single result; or, if those are many, only what governs."""
    structure = view_of(results)
    if not everything and is_many(structure):
        return leading(results)
    listed = [results.envelopes[name] for name in structure.envelopes if name in results.envelopes]
    return [*listed, *(results[name] if name in results else results.envelopes[name] for name in singles(results))]


def singles(results: Results) -> list[str]:
    """The cases, trains and combinations."""
    envelopes = view_of(results).envelopes
    return [*results, *(name for name in results.envelopes if name not in envelopes)]


def is_for_service(readout: Readout) -> bool:
    """Whether this is a generated serviceability envelope beside the ultimate one, whose forces then govern."""
    generated = readout.structure.generated
    return readout.name in generated[1:] and "ULS" in generated


def is_minor(readout: Readout) -> bool:
    """Whether this is a generated serviceability envelope beside a more severe one."""
    return readout.name in readout.structure.generated[2:]


def facts(model: Model, results: Results) -> list[tuple[str, str]]:
    """The calculation in a few named phrases."""
    structure, analysis = view_of(results), model.analysis
    theory = [("first order", "second order", "large displacements")[analysis.order - 1]]
    theory += ["with shear strain"] * analysis.shear + ["axially rigid beams"] * (analysis.axial == "rigid")
    theory += ["non-linear parts"] * bool(structure.non_linear_parts())
    found = [
        (
            "Model",
            f"{counted(len(model.nodes), 'node')}, {counted(len(model.members), 'member')}, {_census(structure)}",
        ),
        ("Theory", ", ".join(theory)),
        ("Statics", _statics(diagnose(model).indeterminacy)),
    ]
    if results.weight:
        part = ", without the members that have no unit weight" * (not structure.weights.all())
        found.append(("Weight", f"{figure(results.weight)} {model.units.force}{part}"))
    for case, angle in structure.sways.items():
        lean = f"1/{figure(1 / abs(angle))} = {figure(1e3 * abs(angle))} mrad towards {'-+'[angle > 0]}x"
        found.append(("Sway imperfection", f"{lean}, in case '{case}'"))
    # Superposition adds no residual of its own.
    solved = (name for name in structure.cases if name in results) if structure.is_linear else results
    if residuals := [results[name].residual for name in solved]:
        size = f"at most {max(residuals):.0e} of the largest force" if max(residuals) else "0"
        found.append(("Equilibrium", f"residual {size}"))
    if structure.cases or structure.paths:
        stability = " ".join([results.stability.summary, *results.stability.notes])
        found.append(("Stability", stability[0].lower() + stability[1:].removesuffix(".")))
    return found


def heading(readout: Readout) -> list[str]:
    """Its title, and what a combination or an envelope is made of."""
    structure, name = readout.structure, readout.name
    if readout.is_envelope and name in structure.envelopes:
        names = structure.enveloped(name)
        what = "combinations" if all(each in structure.combinations for each in (names[0], names[-1])) else "results"
        over = ", ".join(names) if len(names) <= 6 else f"{len(names):,} {what}, from {names[0]} to {names[-1]}"
        return [Heading(f"Envelope {name}"), f"Over {over}"]
    if name in structure.combinations:
        return [Heading(f"Combination {name}"), recipe(structure.combinations[name])]
    kind = "Case" if name in structure.cases else "Train" if name in structure.paths else "Envelope of"
    return [Heading(f"{kind} {name}")]


def cited(structure: StructureView, blocks: Iterable[object]) -> list[str]:
    """The combinations that tables name, where a train's position may follow, or that sentences quote."""
    texts: set[str] = set()
    for block in blocks:
        if isinstance(block, Table):
            texts.update(cell for group in block.groups for row in group for cell in row if isinstance(cell, str))
        elif isinstance(block, str):
            texts.update(re.findall("(?<= ')[^']+", block))
    texts |= {text.rpartition(" (")[0] for text in texts}
    names = sorted((name for name in texts if name in structure.combinations), key=_counting_order)
    return sorted(names, key=lambda name: not structure.is_factored(name))


def _counting_order(name: str) -> list[str | int]:
    return [int(part) if odd % 2 else part for odd, part in enumerate(re.split("([0-9]{1,30})", name))]


def combinations_table(structure: StructureView, names: Iterable[str]) -> Table:
    table = Table("The combinations named above", [Column("combination"), Column("factors")])
    for name in names:
        table.add([name, recipe(structure.combinations[name])])
    return table


def _census(structure: StructureView) -> str:
    things = (
        ("case", len(structure.cases)),
        ("wheel train", len(structure.paths)),
        ("combination", structure.combination_count),
    )
    return ", ".join(counted(count, thing) for thing, count in things if count) or "no loads"


def _statics(degree: int | None) -> str:
    if degree is None:
        return "indeterminate, on an elastic foundation"
    return f"indeterminate to degree {degree}" if degree else "determinate"
