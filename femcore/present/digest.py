"""What `femcore solve` tells a person, in the order in which an engineer wants it."""

from collections.abc import Iterable

from femcore.analysis.diagnosis import diagnose
from femcore.builder import Model
from femcore.present import result_tables
from femcore.present.selection import is_for_service, is_minor, leading
from femcore.present.survey import Survey
from femcore.present.table import Column, Heading, Table
from femcore.present.text import counted, figure, recipe
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.structure.structure import Structure

_FEW = 12  # so many cases and combinations are each shown in full


def digest(model: Model, results: Results, everything: bool = False, stations: int | None = None) -> list[Table | str]:
    """With `everything`, each of the results in full; else the envelopes, and the others if they are few."""
    structure = results._structure
    blocks: list[Table | str] = [Heading(model.title)] if model.title else []
    blocks += [f"{name}: {fact}." for name, fact in facts(model, results)]
    if not len(results) and not results.envelopes:
        return [*blocks, "The structure is stable. It has no load case yet: add one under [cases]."]
    brief = not everything and len(_singles(results)) > _FEW
    governors: list[Table] = []
    for source in in_full(results, everything):
        survey = Survey(structure, source)
        tables = [result_tables.governing(survey)] if survey.is_envelope else []
        if everything or not is_minor(results, source.name):
            tables += result_tables.details(survey, forces=everything or not is_for_service(results, source.name))
        if stations:
            tables.append(result_tables.stations(survey, stations))
        blocks += [Heading(title_of(structure, source)), *describe(structure, source), *tables]
        governors += tables[:1] if survey.is_envelope else []
    if brief or everything:
        blocks.append(governing_combinations(structure, governors))
    if brief:
        blocks += ["", f"Not shown one by one: {_census(structure)}. --case NAME shows one, and --all every one."]
    return blocks


def in_full(results: Results, everything: bool) -> list[Result | Envelope]:
    """The envelopes, then each single result; or, if those are many, only what governs."""
    singles = _singles(results)
    if not everything and len(singles) > _FEW:
        return leading(results)
    listed = [results.envelopes[name] for name in results._structure.envelopes if name in results.envelopes]
    return [*listed, *(results[name] if name in results else results.envelopes[name] for name in singles)]


def facts(model: Model, results: Results) -> list[tuple[str, str]]:
    """The calculation in a few named phrases."""
    structure, analysis = results._structure, model.analysis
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
        unweighed = any(section.material.unit_weight is None for section in _used_sections(structure))
        part = ", without the members that have no unit weight" * unweighed
        found.append(("Weight", f"{figure(results.weight)} {model.units.force}{part}"))
    if len(results):
        residual = max(result.residual for result in results.values())
        found.append(
            ("Equilibrium", f"residual at most {residual:.0e} of the largest force" if residual else "residual 0")
        )
    return found


def title_of(structure: Structure, source: Result | Envelope) -> str:
    name = source.name
    if isinstance(source, Envelope) and name in structure.envelopes:
        return f"Envelope {name}"
    for kind, names in (
        ("Case", structure.cases),
        ("Combination", structure.combinations),
        ("Train", structure.data.moving),
    ):
        if name in names:
            return f"{kind} {name}"
    return f"Envelope of {name}"


def describe(structure: Structure, source: Result | Envelope) -> list[str]:
    """What a combination or an envelope is made of."""
    if isinstance(source, Envelope) and source.name in structure.envelopes:
        names = structure.envelopes[source.name]
        what = "combinations" if all(name in structure.combinations for name in names) else "results"
        return [
            f"Over {', '.join(names)}"
            if len(names) <= 6
            else f"Over {len(names)} {what}, from {names[0]} to {names[-1]}"
        ]
    return [recipe(structure.combinations[source.name])] if source.name in structure.combinations else []


def governing_combinations(structure: Structure, tables: Iterable[Table]) -> Table:
    return combinations_table(structure, governing_names(structure, tables), "that govern")


def governing_names(structure: Structure, tables: Iterable[Table]) -> list[str]:
    """The combinations that the tables name in their last column, where a train's position may follow."""
    texts = {str(row[-1]) for table in tables for group in table.groups for row in group}
    named = texts | {text.rpartition(" (")[0] for text in texts}
    return [name for name in structure.combinations if name in named]


def combinations_table(structure: Structure, names: Iterable[str], which: str = "") -> Table:
    table = Table(f"Combinations {which}".strip(), [Column("combination"), Column("factors")])
    for name in names:
        table.add([name, recipe(structure.combinations[name])])
    return table


def _singles(results: Results) -> list[str]:
    """The cases, trains and combinations."""
    return [*results, *(name for name in results.envelopes if name not in results._structure.envelopes)]


def _census(structure: Structure) -> str:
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


def _used_sections(structure: Structure) -> list:
    sections = list(structure.frame.sections.values())
    return [sections[index] for index in set(structure.frame.section_index.tolist())]
