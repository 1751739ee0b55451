"""A recognition in words, for a terminal and for the report."""

import textwrap
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

from validation.model_check.textbook.comparing import ROUND_OFF, Comparison
from validation.model_check.textbook.recognition import CaseCheck, Recognition
from validation.model_check.textbook.sheet import NOISE, Block, Step

_WIDTH = 120
_IN_A_LINE = 6
_COLUMNS = ("", "quantity", "unit", "by hand", "solver", "difference", "neglected", "remainder", "")
_NUMERIC = range(3, 8)


def as_text(found: Recognition) -> str:
    lines = _wrapped(_headline(found), "", "  ")
    if found.system is None:
        return "\n".join(lines)
    for paragraph in _introduction(found):
        lines += _wrapped(paragraph, "  ", "  ")
    lines += _text_blocks(found.constants)
    for case in found.cases:
        lines += ["", *_wrapped(_case_title(case), "", "  "), *_text_blocks(case.working)]
        if case.covered:
            rows = [_COLUMNS, *map(_row, case.comparisons)]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            for row in rows:
                cells = ((x.rjust if i in _NUMERIC else x.ljust)(widths[i]) for i, x in enumerate(row))
                lines.append(f"  {'  '.join(cells)}".rstrip())
    return "\n".join([*lines, "", *_wrapped(_verdict(found), "", "  ")])


def as_html(found: Recognition) -> str:
    if found.system is None:
        return f"<p>{escape(_headline(found))}</p>"
    html = [
        f"<p>{escape(_headline(found))} <span{_mark(found.passed, found.cases)}>{escape(_verdict(found))}</span></p>"
    ]
    html += [f'<p class="note">{escape(paragraph)}</p>' for paragraph in _introduction(found)]
    html.append(_html_blocks(found.constants))
    for case in found.cases:
        if not case.covered:
            html.append(f"<h3>Case {escape(repr(case.name))}</h3><p>Not compared, as {escape(case.reason or '')}.</p>")
            continue
        html += [f"<h3>{escape(_case_title(case))}</h3>", _html_blocks(case.working)]
        head = "".join(f"<th{_number_class(i)}>{title}</th>" for i, title in enumerate(_COLUMNS))
        rows = []
        for comparison in case.comparisons:
            *cells, verdict = _row(comparison)
            rows.append("".join(f"<td{_number_class(i)}>{escape(cell)}</td>" for i, cell in enumerate(cells)))
            rows[-1] += f"<td{_mark(comparison.passed, [case])}>{verdict}</td>"
        html.append(_table(rows, f"<thead><tr>{head}</tr></thead>"))
    return "\n".join(html)


def as_verdict(found: Recognition) -> str:
    return _headline(found) + (f" {_verdict(found)}" if found.system else "")


def _headline(found: Recognition) -> str:
    return f"Textbook system: {found.system}." if found.system else f"Not a textbook system: {found.reason}."


def _introduction(found: Recognition) -> list[str]:
    neglected = "The formulas neglect nothing that this model has."
    if found.neglects:
        neglected = (
            f"The formulas neglect {' and '.join(found.neglects)}. The column 'neglected' is what that changes, from "
            "solving the model with it and without."
        )
    cause = "round-off" if found.tolerance == ROUND_OFF else "no more than the rounding of the coordinates explains"
    return [
        found.description,
        f"The difference is the solver's value less the hand value. {neglected} The remainder must be {cause}: "
        f"within {found.tolerance:g} of the size of the loads. `crosscheck show ID` explains the formula named [ID].",
    ]


def _case_title(case: CaseCheck) -> str:
    if not case.covered:
        return f"Case {case.name!r}: not compared, as {case.reason}."
    return f"Case {case.name!r}: {'agrees' if case.passed else 'DISAGREES'}"


def _verdict(found: Recognition) -> str:
    covered, count = [case for case in found.cases if case.covered], len(found.cases)
    if failed := [repr(case.name) for case in covered if not case.passed]:
        verdict = f"The solver DISAGREES with the formulas in case {', '.join(failed)}."
    elif covered:
        verdict = f"The formulas cover {len(covered)} of {count} load case{'s' * (count > 1)}, and the solver agrees."
    else:
        verdict = "No load case is covered by a formula, so nothing was compared."
    return verdict + (f" Not compared: {', '.join(found.not_compared)}." if found.not_compared else "")


def _row(c: Comparison) -> tuple[str, ...]:
    def shown(value: float, digits: int) -> str:
        return "0" if abs(value) < NOISE * c.scale else f"{value:.{digits}g}"

    numbers = shown(c.hand, 6), shown(c.solver, 6), shown(c.difference, 4), shown(c.neglected, 4)
    remainder = f"{c.remainder:.{1 if c.passed else 4}g}" if c.remainder else "0"
    return c.symbol, c.meaning, c.unit, *numbers, remainder, "ok" if c.passed else "FAILS"


def _equations(block: Block) -> Iterator[list[str]]:
    """The sides of each equation; values that are simply given share lines."""
    for given, steps in groupby(block.steps, key=lambda step: not step.formula):
        if given:
            values = [f"{step.symbol} = {step.value:.6g}" for step in steps]
            yield from ([", ".join(values[i : i + _IN_A_LINE])] for i in range(0, len(values), _IN_A_LINE))
        else:
            yield from map(_sides, steps)


def _sides(step: Step) -> list[str]:
    value = f"{step.value:.6g}"
    numbers = [] if step.numbers.strip("()") == value else [step.numbers]
    return [step.symbol, *dict.fromkeys([step.formula, *numbers, value])]


def _title(block: Block) -> str:
    return block.title + (f"  [{block.id}]" if block.id else "")


def _wrapped(text: str, first: str, later: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=first, subsequent_indent=later, break_long_words=False, break_on_hyphens=False
    )


def _text_blocks(blocks: Sequence[Block]) -> list[str]:
    lines = []
    for block in blocks:
        lines += _wrapped(_title(block), "  ", "  ")
        for sides in _equations(block):
            line = " = ".join(sides)
            if len(line) <= _WIDTH - 4 or len(sides) < 4:
                lines += _wrapped(line, "    ", "      ")
            else:
                indent = " " * (5 + len(sides[0]))
                lines += _wrapped(" = ".join(sides[:2]), "    ", f"{indent}  ")
                lines += _wrapped(f"= {' = '.join(sides[2:])}", indent, f"{indent}  ")
    return lines


def _html_blocks(blocks: Sequence[Block]) -> str:
    rows = []
    for block in blocks:
        rows.append(f'<th colspan="3">{escape(_title(block))}</th>')
        for first, *sides in _equations(block):
            if not sides:
                rows.append(f'<td colspan="3">{escape(first)}</td>')
                continue
            middle = "<br>".join(escape(f"= {side}").replace("*", "·") for side in sides[:-1])
            rows.append(f'<td>{escape(first)}</td><td>{middle}</td><td class="n">= {escape(sides[-1])}</td>')
    return _table(rows)


def _table(rows: Sequence[str], head: str = "") -> str:
    return f'<div class="table"><table>{head}<tbody>{"".join(f"<tr>{row}</tr>" for row in rows)}</tbody></table></div>'


def _number_class(column: int) -> str:
    return ' class="n"' if column in _NUMERIC else ""


def _mark(passed: bool, cases: Sequence[CaseCheck]) -> str:
    """No colour where nothing was compared."""
    return f' class="{"pass" if passed else "fail"}"' if any(case.covered for case in cases) else ""
