"""Checks a user's own model: a proof by equilibrium and compatibility, a hand calculation, and the books' formulas."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import femcore
from femcore.progress import counted_off
from validation.model_check.page import Verdict, as_text, folded

if TYPE_CHECKING:
    from validation.model_check.further import Further
    from validation.model_check.hand import HandCalculation
    from validation.model_check.proof import Proof
    from validation.model_check.textbook import Recognition

__all__ = ["ModelCheck", "check_model"]

_TITLES = {
    "proof": "Proof of the results",
    "further": "Further checks",
    "textbook": "Textbook formulas",
    "hand": "Hand calculation",
    "against": "Second opinion",
}
_LONG = ("textbook", "hand")


@dataclass(frozen=True)
class ModelCheck:
    """`passed` says that the solver's numbers are right, not that the structure is safe."""

    proof: "Proof"
    textbook: "Recognition"
    hand: "HandCalculation | None" = None
    further: "Further | None" = None
    stability: "femcore.Stability | None" = None
    against: Any = None  # a `validation.peers.SecondOpinion`, where one was asked for

    @property
    def passed(self) -> bool:
        return all(part.passed for part in self._parts().values())

    def to_dict(self) -> dict[str, Any]:
        parts = self._parts() | ({"stability": self.stability} if self.stability else {})
        return {"passed": self.passed} | {key: part.to_dict() for key, part in parts.items()}

    def summary(self) -> str:
        """The verdict of each part, and the critical factor."""
        return "\n".join(self._with_stability([as_text([part.verdict()]) for part in self._parts().values()]))

    def text(self) -> str:
        """All parts in full. They are long, so the summary follows them."""
        parts = self._with_stability([part.text() for part in self._parts().values()])
        return "\n\n".join([*parts, f"Summary\n-------\n{self.summary()}"])

    def sections(self, working: bool = False) -> list[tuple[str, str]]:
        """Titles and HTML, for the `extra_sections` of `femcore.report`.

        The long workings are folded away under their verdicts, and left out in print, unless `working` is set.
        """
        sections = []
        for key, part in self._parts().items():
            body = part.html()
            if not working and key in _LONG and "<table" in body:
                body = folded(Verdict(part.verdict(), part.passed), body)
            sections.append((_TITLES[key], body))
        return sections

    def _with_stability(self, texts: list[str]) -> list[str]:
        """It follows the proof, unless the structure buckles: then nothing is said before that."""
        if self.stability is None:
            return texts
        warnings, figures = [f"WARNING: {text}" for text in self.stability.warnings], [self.stability.summary]
        if self.stability.buckles:
            scope = "The checks below say only that the equations were solved rightly, not that the structure stands."
            return [as_text([*warnings, *figures, scope]), *texts]
        return [texts[0], as_text([" ".join([*figures, *self.stability.notes]), *warnings]), *texts[1:]]

    def _parts(self) -> dict[str, Any]:
        return {key: part for key in _TITLES if (part := getattr(self, key)) is not None}


def check_model(model: "femcore.Model", results: "femcore.Results | None" = None) -> ModelCheck:
    """Check the results of a model by classical means. It is solved first unless `results` are given."""
    # Imported here, so that `import validation` does not wait for networkx.
    from validation.model_check.further import check_further
    from validation.model_check.hand import calculate
    from validation.model_check.proof import prove
    from validation.model_check.textbook import recognise

    if not isinstance(model, femcore.Model):
        raise femcore.ModelError(
            f"check_model: give a Model, not a {type(model).__name__}. femcore.load and Model.from_dict make one."
        )
    if results is None:
        results = femcore.solve(model)
    checks: dict[str, Callable[..., Any]]
    checks = {"proof": prove, "hand": calculate, "further": check_further, "textbook": recognise}
    parts = {key: checks[key](model, results) for key in counted_off(checks, "parts of the check", len(checks))}
    return ModelCheck(**parts, stability=results.stability)
