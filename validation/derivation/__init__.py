"""Closed formulas for the results of a parametric model, and verdicts on formulas from elsewhere."""

from validation.derivation.deriving import Formula, derive
from validation.derivation.judging import Judgement, judge_formula

__all__ = ["Formula", "Judgement", "derive", "judge_formula"]
