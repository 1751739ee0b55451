"""A run as one self-contained HTML page."""

import inspect
from collections.abc import Sequence
from itertools import groupby

from femcore.present.html import render
from validation.engine.findings import error_range
from validation.report import errata, plots, wording
from validation.report.wording import Result


def page(results: Sequence[Result], seed: int) -> str:
    ranges = [
        (result.check, found)
        for result in results
        if result.check.band and (found := error_range(result.check, result.outcome.comparisons))
    ]
    subjects = groupby(results, key=lambda result: result.entry.subject.replace("_", " ").capitalize())
    values = {
        "title": "Hand formulas against the solver",
        "results": results,
        "seed": seed,
        "not_passed": [result for result in results if not result.outcome.passed],
        "ranges": sorted(ranges, key=lambda item: -(item[1].unsafe or 0.0)),
        "found_errata": errata.errata(results),
        "subjects": [(subject, list(group)) for subject, group in subjects],
    }
    return str(
        render("run.html", __package__, **values, errata=errata, plots=plots, wording=wording, getdoc=inspect.getdoc)
    )
