"""What `femcore solve` tells a person, in the order in which an engineer wants it."""

from collections.abc import Iterable

from femcore.analysis.diagnosis import diagnose
from femcore.builder import Model
from femcore.present import result_tables
from femcore.present.readout import Readout
from femcore.present.table import Column, Heading, Table
from femcore.present.text import counted, figure, recipe
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.view import StructureView, leading, view_of

_FEW = 12  # so many cases and combinations are each shown in full


def summary(model: Model, results: Results, everything: bool = False, stations: int | None = None) -> list[Table | str]:
    """With `everything`, each of the results in full; else the envelopes, and the others if they are few."""
    structure = view_of(results)
    blocks: list[Table | str] = [Heading(model.title)] if model.title else []
    blocks += [f"{name}: {fact}." for name, fact in facts(model, results)]
    if not len(results) and not results.envelopes:
        return [*blocks, "The structure is stable. It has no load case yet: add one under [cases]."]
    brief = not everything and len(singles(results)) > _FEW
    for source in in_full(results, everything):
        readout = Readout(source, structure)
        blocks += [*heading(readout), *([result_tables.governing(readout)] if readout.is_envelope else [])]
        if everything or not is_minor(readout):
            blocks += result_tables.details(readout, forces=everything or not is_for_service(readout))
        if stations:
            blocks.append(result_tables.stations(readout, stations))
    if brief or everything:
        blocks.append(combinations_table(structure, cited(structure, blocks)))
    if brief:
        blocks += ["", f"Not shown one by one: {_census(structure)}. --case NAME shows one, and --all every one."]
    return blocks


def in_full(results: Results, everything: bool) -> list[Result | Envelope]:
    """The envelopes, then each single result; or, if those are many, only what governs."""
    names = singles(results)
    if not everything and len(names) > _FEW:
        return leading(results)
    listed = [results.envelopes[name] for name in view_of(results).envelopes if name in results.envelopes]
    return [*listed, *(results[name] if name in results else results.envelopes[name] for name in names)]


def singles(results: Results) -> list[str]:
    """The cases, trains and combinations."""
    envelopes = view_of(results).envelopes
    return [*results, *(name for name in results.envelopes if name not in envelopes)]


def is_for_service(readout: Readout) -> bool:
    """Whether this is a generated serviceability envelope beside the ultimate one, whose forces then govern."""
    generated = _generated(readout.structure)
    return readout.name in generated[1:] and "ULS" in generated


def is_minor(readout: Readout) -> bool:
    """Whether this is a generated serviceability envelope beside a more severe one."""
    return readout.name in _generated(readout.structure)[2:]


def facts(model: Model, results: Results) -> list[tuple[str, str]]:
    """The calculation in a few named phrases."""
    structure, analysis = view_of(results), model.analysis
    theory = ["first order" if analysis.order == 1 else "second order"]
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
        unweighed = not structure.weights.all()
        part = ", without the members that have no unit weight" * unweighed
        found.append(("Weight", f"{figure(results.weight)} {model.units.force}{part}"))
    if len(results):
        residual = max(result.residual for result in results.values())
        found.append(
            ("Equilibrium", f"residual at most {residual:.0e} of the largest force" if residual else "residual 0")
        )
    return found


def heading(readout: Readout) -> list[str]:
    """Its title, and what a combination or an envelope is made of."""
    structure, name = readout.structure, readout.name
    if readout.is_envelope and name in structure.envelopes:
        names = structure.envelopes[name]
        what = "combinations" if all(each in structure.combinations for each in (names[0], names[-1])) else "results"
        over = ", ".join(names) if len(names) <= 6 else f"{len(names):,} {what}, from {names[0]} to {names[-1]}"
        return [Heading(f"Envelope {name}"), f"Over {over}"]
    if name in structure.combinations:
        return [Heading(f"Combination {name}"), recipe(structure.combinations[name])]
    kind = "Case" if name in structure.cases else "Train" if name in structure.paths else "Envelope of"
    return [Heading(f"{kind} {name}")]


def cited(structure: StructureView, blocks: Iterable[object]) -> list[str]:
    """The combinations that the tables name in their last column, where a train's position may follow."""
    texts = {str(row[-1]) for table in blocks if isinstance(table, Table) for group in table.groups for row in group}
    return sorted(
        name for name in texts | {text.rpartition(" (")[0] for text in texts} if name in structure.combinations
    )


def combinations_table(structure: StructureView, names: Iterable[str]) -> Table:
    table = Table("Combinations that govern", [Column("combination"), Column("factors")])
    for name in names:
        table.add([name, recipe(structure.combinations[name])])
    return table


def _generated(structure: StructureView) -> list[str]:
    return [name for name in structure.envelopes if name not in structure.data.envelopes]


def _census(structure: StructureView) -> str:
    things = (
        ("case", structure.cases),
        ("wheel train", structure.data.moving),
        ("combination", structure.combinations),
    )
    return ", ".join(counted(len(names), thing) for thing, names in things if names) or "no loads"


def _statics(degree: int | None) -> str:
    if degree is None:
        return "indeterminate, on an elastic foundation"
    return f"indeterminate to degree {degree}" if degree else "determinate"
