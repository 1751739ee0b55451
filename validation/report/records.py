"""Outcomes as the records of `--format json`."""

import dataclasses
import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from validation.engine.findings import error_range, install_command, verdict
from validation.report.errata import errata
from validation.report.wording import Result, faults, twin_sort


def record(result: Result) -> dict[str, Any]:
    check, outcome = result.check, result.outcome
    fields = {
        "id": check.id,
        "kind": check.kind,
        "passed": outcome.passed,
        "worst_error": outcome.worst_error if outcome.comparisons else None,
        "samples": outcome.samples,
        "twin": twin_sort(check),
        "verdict": verdict(check, outcome),
    }
    if outcome.skipped:
        fields["skipped"] = install_command(check)
    if found := error_range(check, outcome.comparisons):
        worst = {"result": found.worst.name, "error": found.worst.error, "parameters": found.worst.parameters}
        fields["error"] = {"low": found.low, "high": found.high, "unsafe": found.unsafe, "worst": worst}
    if outcome.evidence:
        fields["errata"] = [
            {key: getattr(each.erratum, key) for key in ("place", "reads", "right", "unsafe", "nature", "remark")}
            | {"size": each.size, "evidence": each.evidence}
            for each in errata([result])
        ]
    if outcome.faults:
        fields["faults"] = faults(outcome)
    return fields


def to_json(value: Any) -> str:
    return json.dumps(plain(value), indent=1, allow_nan=False)


def plain(value: Any) -> Any:
    """As dictionaries, lists, text and numbers. What is not finite becomes None: JSON has no word for it."""
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)
