"""Runs each further check that applies to a model."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

import femcore
from validation.model_check.further.collapse import check_collapse
from validation.model_check.further.extremes import check_envelopes, check_extremes
from validation.model_check.further.finding import Finding, NotChecked
from validation.model_check.further.imperfections import check_modes, modes_named
from validation.model_check.further.refinements import Refinements
from validation.model_check.further.second_order import check_second_order
from validation.model_check.further.stability import check_critical_factor
from validation.model_check.further.trains import check_trains
from validation.model_check.further.vibration import check_frequency
from validation.model_check.hand.statics import NotByHand, Statics, require_small
from validation.model_check.page import Block, Table, Verdict, as_html, as_text, for_json
from validation.model_check.proof.frame import Frame
from validation.model_check.twins import first_order, in_envelope

_TITLES = {
    "extremes": "Extremes and stresses",
    "envelopes": "Envelopes",
    "trains": "Wheel trains",
    "critical_factor": "Critical factor",
    "imperfections": "Modes as imperfections",
    "second_order": "Second order",
    "frequency": "First frequency",
    "collapse": "Collapse factor",
}
_OUTCOMES = {True: "ok", False: "FAILS", None: "not checked"}


@dataclass(frozen=True)
class Further:
    """Only a disagreement fails. A check that could not be made says why."""

    findings: Mapping[str, Finding]

    @property
    def passed(self) -> bool:
        return all(finding.passed is not False for finding in self.findings.values())

    def verdict(self) -> str:
        sentences = []
        for outcome, words in ((False, "FAILED further checks"), (True, "Further checks agree"), (None, "Not checked")):
            if titles := [_TITLES[key].lower() for key, found in self.findings.items() if found.passed is outcome]:
                sentences.append(f"{words}: {', '.join(titles)}.")
        return " ".join(sentences)

    def to_dict(self) -> dict[str, Any]:
        checks = {key: {"passed": f.passed, "summary": f.summary, **f.figures} for key, f in self.findings.items()}
        return for_json({"passed": self.passed, "checks": checks})

    def text(self) -> str:
        return as_text(self._blocks())

    def html(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> Iterator[Block]:
        yield Verdict(self.verdict(), self.passed)
        rows = [[_TITLES[key], _OUTCOMES[found.passed], found.summary] for key, found in self.findings.items()]
        yield Table("", ["check", "outcome", "what was found"], list(rows))
        for found in self.findings.values():
            yield from found.working


def check_further(model: "femcore.Model", results: "femcore.Results") -> Further:
    frame = Frame(model)

    @cache
    def lines() -> Refinements:
        require_small(model)
        return Refinements(Statics(frame))

    checks: dict[str, Callable[[], Finding]] = {"extremes": partial(check_extremes, frame, results)}
    if model.envelopes:
        checks["envelopes"] = partial(check_envelopes, frame, results)
    if model.moving:
        checks["trains"] = partial(check_trains, frame, results)
    linear = cache(lambda: first_order(model, results)[1])
    checks["critical_factor"] = lambda: check_critical_factor(lines(), results.stability, linear())
    if modes := modes_named(model):
        checks["imperfections"] = lambda: check_modes(lines(), modes)
    if model.analysis.order == 2:
        checks["second_order"] = lambda: check_second_order(lines(), results, linear())
    checks["frequency"] = lambda: check_frequency(lines())
    checks["collapse"] = lambda: check_collapse(lines().statics, linear(), _heaviest(model, linear(), results))
    with warnings.catch_warnings(), np.errstate(invalid="ignore"):  # what is not finite fails its check
        warnings.simplefilter("ignore", femcore.FemcoreWarning)
        return Further({key: _attempt(check) for key, check in checks.items()})


def _heaviest(model: "femcore.Model", linear: "femcore.Results", results: "femcore.Results") -> str:
    """The combination of the least critical factor, or else that of the largest end force."""
    if results.stability.by in linear:
        return str(results.stability.by)
    if not len(linear):
        raise NotChecked("there is no result without a wheel train")
    names = in_envelope(model, "ULS", linear) or list(linear)
    return max(names, key=lambda name: abs(linear[name].end_forces).max())


def _attempt(check: Callable[[], Finding]) -> Finding:
    try:
        return check()
    except (NotChecked, NotByHand) as reason:
        return Finding(None, f"{str(reason)[0].upper()}{str(reason)[1:]}.")
    except femcore.FemcoreError as refusal:
        return Finding(None, f"The solver gives no result: {refusal}")
