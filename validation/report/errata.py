"""The errata by what they mean for a reader: their classes, their sizes, and a headline that does not overstate."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from validation.engine.check import EXACT, Check, Erratum, Evidence
from validation.engine.measure import stands
from validation.report.wording import Facts, Result, figure


class Grade(NamedTuple):
    """`one` and `many` name it in a sentence, and `meaning` stands under its heading."""

    heading: str
    one: str
    many: str
    meaning: str


MINOR = 0.1  # below this relative size, a slip is minor without further reason

_UNSAFE_ERROR = Grade(
    "Real errors on the unsafe side",
    "real error on the unsafe side",
    "real errors on the unsafe side",
    "Whoever follows the text is out by 10 % or more, and the text nowhere corrects it.",
)
_BY_NATURE = {
    "error": Grade(
        "Other real errors", "other real error", "other real errors", "As large, but on the safe side or on neither."
    ),
    "limit": Grade(
        "Limits of a method",
        "limit of a method",
        "limits of a method",
        "The text is right within bounds that it does not state, or its shortcut is rougher than it suggests.",
    ),
    "minor": Grade(
        "Minor slips",
        "minor slip",
        "minor slips",
        "Under 10 %, or in a number that decides nothing, as the entry then says.",
    ),
    "misprint": Grade(
        "Misprints and scanning damage",
        "misprint or flaw of scanning",
        "misprints or flaws of scanning",
        "A sign, digit or symbol is wrong. Mostly the right form stands nearby, or the text's own numbers follow it.",
    ),
    None: Grade("Not classed", "not classed", "not classed", "Their checks give no `nature`."),
}
_ORDER = [_UNSAFE_ERROR, *_BY_NATURE.values()]


class FoundErratum(NamedTuple):
    id: str
    erratum: Erratum
    evidence: Evidence

    @property
    def size(self) -> float:
        """How far the text's value is off, relative to the corrected one."""
        found = self.evidence
        return abs(found.text / found.corrected - 1) if found.corrected else math.inf


def grade(erratum: Erratum) -> Grade:
    return _UNSAFE_ERROR if erratum.nature == "error" and erratum.unsafe else _BY_NATURE[erratum.nature]


def matters(erratum: Erratum) -> bool:
    """Whether it deserves a warning colour."""
    return erratum.unsafe and erratum.nature in ("error", None)


def errata(results: Sequence[Result]) -> list[FoundErratum]:
    """Those whose evidence was computed: by class, and within it the unsafe and the large ones first."""
    found = [
        FoundErratum(result.check.id, _with_work(erratum, result.check), evidence)
        for result in results
        for erratum, evidence in zip(result.check.errata, result.outcome.evidence, strict=False)
    ]
    return sorted(found, key=lambda e: (_ORDER.index(grade(e.erratum)), not e.erratum.unsafe, -round(e.size, 4)))


def headline(listed: Sequence[Erratum]) -> str:
    counts = Counter(map(grade, listed))
    return ", ".join(f"{n} {each.one if n == 1 else each.many}" for each in _ORDER if (n := counts[each]))


def size_text(evidence: Evidence) -> str:
    """The text's value against the corrected one, in magnitude."""
    if not evidence.corrected or not math.isfinite(ratio := evidence.text / evidence.corrected):
        return "a value where there is none"
    if ratio <= 0:
        return "the wrong sign" if ratio else "left out altogether"
    if not 1 / 3 < ratio < 3:
        return f"{figure(max(ratio, 1 / ratio), 2)} times too {'large' if ratio > 1 else 'small'}"
    return f"{figure(100 * abs(ratio - 1), 2)} % too {'large' if ratio > 1 else 'small'}"


def erratum_facts(erratum: Erratum, evidence: Evidence) -> Facts:
    values = (evidence.text, evidence.corrected, evidence.independent)
    size = max(abs(value) for value in values if math.isfinite(value)) if any(map(math.isfinite, values)) else 0.0
    # Enough digits to tell the text from the correction.
    digits = next((n for n in range(4, 9) if figure(values[0], n) != figure(values[1], n)), 4)
    text, corrected, independent = (figure(0.0 if abs(v) < EXACT * size else v, digits) for v in values)
    proof = f"{evidence.quantity}: {text} by the text, {corrected} corrected, {independent} by independent means"
    facts = [
        ("The text reads", erratum.reads),
        ("Right is", erratum.right),
        ("Size", size_text(evidence) + ", on the unsafe side" * erratum.unsafe),
        ("Remark", erratum.remark),
        ("Evidence", proof),
        ("Fault", "" if stands(erratum, evidence) else "this evidence does not bear the erratum out"),
    ]
    return [(label, words) for label, words in facts if words]


def _with_work(erratum: Erratum, check: Check) -> Erratum:
    """Among all errata a place needs its work, such as "Bleich 1933"; one that has a year names it already."""
    if not check.source or re.search(r"\b(19|20)\d\d\b", erratum.place):
        return erratum
    return replace(erratum, place=f"{check.source.partition(',')[0]}, {erratum.place}")
