"""Which results to put first, and picking some by name."""

from collections.abc import Iterable, Sequence

from femcore.builder import Model
from femcore.errors import unknown
from femcore.results.envelope import Envelope, envelope_over
from femcore.results.result import Result
from femcore.results.results import Results


def require_known(model: Model, names: Iterable[str]) -> None:
    for name in names:
        known = [*model.cases, *model.combinations, *model.envelopes, *model.moving]
        if name not in known:
            raise unknown("--case", "case, combination, envelope or train", name, known)


def select(results: Results, names: Sequence[str]) -> Results:
    """Only the named results and envelopes. A case and an envelope may share a name: then both."""
    envelopes = {name: results.envelopes[name] for name in names if name in results.envelopes}
    standing = {name: results[name] for name in names if name in results or name not in envelopes}
    return Results(results._structure, standing, envelopes, results.warnings, stability=lambda: results.stability)


def leading(results: Results) -> list[Result | Envelope]:
    """What governs: the model's envelopes, and one over the combinations that they leave out.

    Without combinations and envelopes, the cases and trains take the combinations' place.
    """
    structure = results._structure
    found: list[Result | Envelope] = [results.envelopes[name] for name in structure.envelopes]
    covered = {name for names in structure.envelopes.values() for name in names}
    what, rest = "combinations", [name for name in structure.combinations if name not in covered]
    if not found and not rest:
        what, rest = "load cases", [*results, *structure.data.moving]
    parts = [results[name] if name in results else results.envelopes[name] for name in rest]
    if len(parts) > 1:
        parts = [envelope_over(f"{'other' if found else 'all'} {what}", parts)]
    return found + parts


def is_for_service(results: Results, name: str) -> bool:
    """Whether this is a generated serviceability envelope beside the ultimate one, whose forces then govern."""
    generated = results._structure.envelopes.keys() - results._structure.data.envelopes.keys()
    return name in generated and "ULS" in generated - {name}


def is_minor(results: Results, name: str) -> bool:
    """Whether this is a generated serviceability envelope beside a more severe one."""
    structure = results._structure
    generated = [each for each in structure.envelopes if each not in structure.data.envelopes]
    return name in generated[2:]
