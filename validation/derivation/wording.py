"""A derived formula and a verdict, for a person."""

import math
import textwrap

import femcore
from femcore.model.expressions import parse
from femcore.present.html import render
from femcore.present.text import printable
from validation.derivation.deriving import Formula
from validation.derivation.judging import Judgement
from validation.engine.comparison import describe
from validation.report import plots
from validation.report.wording import figure, percent

_BARS = "▁▂▃▄▅▆▇█"


def formula_text(model: femcore.Model, formula: Formula) -> str:
    redundants = ", ".join(formula.redundants)
    lines = [
        *_statement(model, formula),
        "",
        f"Python  {formula.python}",
        f"LaTeX   {formula.latex}",
        "",
        f"By the force method, with the redundants {redundants}." if redundants else "The structure is determinate.",
        f"It meets the solver to {max(formula.difference, 1e-15):.0e} at {formula.trials} sets of values. "
        f"With the model's own it is {figure(formula.value, 6)}, in {model.units.force} and {model.units.length}.",
    ]
    return "\n".join(map(printable, lines))


def judgement_text(model: femcore.Model, found: Judgement) -> str:
    lines = [*_verdict(model, found), *_curves(found), ""]
    lines += ["The right formula is" if found.verdict == "wrong" else "The derived formula is", ""]
    return "\n".join(map(printable, [*lines, *_statement(model, found.right)]))


def judgement_page(model: femcore.Model, expression: str, found: Judgement) -> str:
    pictures = plots.error_plots(found.check, found.outcome.comparisons) if found.check and found.outcome else []
    words = {"expression": expression, "verdict": _verdict(model, found), "statement": _statement(model, found.right)}
    title = f"A formula for {found.right.path}"
    return str(render("verdict.html", "validation.report", title=title, pictures=pictures, **words))


def _statement(model: femcore.Model, formula: Formula) -> list[str]:
    lines = textwrap.wrap(
        f"{formula.path} = {formula.text}",
        116,
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    lines += [f"  {'     ' if i else 'where'} {name} = {text}" for i, (name, text) in enumerate(formula.where.items())]
    conditions = [each.replace("**", "^") for each in formula.conditions if not _goes_without_saying(model, each)]
    return lines + [f"  {'  and' if i else 'while'} {each} >= 0" for i, each in enumerate(conditions)]


def _goes_without_saying(model: femcore.Model, condition: str) -> bool:
    """Such as that a span is positive."""
    used = [model.parameters[name] for name in parse(condition, len(condition)).names]
    return "-" not in condition and all(each.value > 0 and (each.range or (0,))[0] >= 0 for each in used)


def _verdict(model: femcore.Model, found: Judgement) -> list[str]:
    if not (found.outcome and (worst := found.worst)):
        if found.proved:
            return ["Identical, proved symbolically.", *found.notes]
        return ["Identical to round-off at every set of values tried. No symbolic proof was found.", *found.notes]
    errors = [c.error for c in found.outcome.comparisons if math.isfinite(c.error)]
    reach = " to ".join(dict.fromkeys(percent(end(errors, default=0.0)) for end in (min, max)))
    held = describe({name: model.parameters[name].value for name in found.held})
    return [
        f"{found.verdict.capitalize()}: its error is {reach} over the ranges (positive: its magnitude is too large).",
        f"Worst at {describe(worst.parameters)}: {figure(worst.formula, 6)} against {figure(worst.reference, 6)}.",
        *([f"Not varied, because they have no range: {held}."] if held else []),
        *found.notes,
    ]


def _curves(found: Judgement) -> list[str]:
    """The size of the error along each parameter, through the worst case."""
    if not (found.check and found.outcome and 0 < found.outcome.worst_error < math.inf):
        return []
    lines, width = [""], max(map(len, found.check.ranges))
    for name in found.check.ranges:
        if curve := [c for c in found.outcome.comparisons if c.sweep == name]:
            bars = "".join(_BARS[round(7 * abs(c.error) / found.outcome.worst_error)] for c in curve)
            first, last = (f"{percent(c.error)} at {figure(c.parameters[name])}" for c in (curve[0], curve[-1]))
            lines.append(f"  {name:<{width}}  {first:>22}  {bars}  {last}")
    return lines
