"""Plane frames with one exact element a member: describe a `Model`, then `solve` it.

Names are imported when first used, so that the command line starts without waiting for numba.
"""

import importlib
from typing import TYPE_CHECKING, Any

from femcore.display import Displayed
from femcore.errors import ConvergenceError, FemcoreError, FemcoreWarning, MechanismError, ModelError

if TYPE_CHECKING:
    from femcore import plot, templates
    from femcore.analysis.batch.results import Batch, BatchResult
    from femcore.analysis.batch.solving import solve_batch
    from femcore.analysis.design.checking import design
    from femcore.analysis.design.sizing import Sizing, size
    from femcore.analysis.design.verdict import Design
    from femcore.analysis.diagnosis import Diagnosis, diagnose
    from femcore.analysis.large.limit import LimitLoad, limit_load
    from femcore.analysis.lateral.buckling import OutOfPlaneBuckling, buckle_out_of_plane
    from femcore.analysis.modal.buckling import Buckling, buckle
    from femcore.analysis.modal.vibration import Modes, modes
    from femcore.analysis.moving.influence_line import InfluenceLine, influence
    from femcore.analysis.plastic.limit_load import Collapse, Hinge, collapse
    from femcore.analysis.static import solve
    from femcore.builder import Model, load
    from femcore.exchange.dxf_import import import_dxf
    from femcore.exchange.files import export
    from femcore.exchange.saf.exporting import export_saf
    from femcore.exchange.saf.importing import import_saf
    from femcore.exchange.spreadsheets import to_frames
    from femcore.model.json_schema import json_schema
    from femcore.present.report.page import report
    from femcore.results.envelope import Envelope, MemberEnvelope
    from femcore.results.member import MemberResult
    from femcore.results.mode_shape import ModeShape
    from femcore.results.result import Result
    from femcore.results.results import Results
    from femcore.results.stability import Stability
    from femcore.results.values import Extremes, Peak
    from femcore.sweeps.running import Sweep, sweep

__version__ = "1.1.0"

_HOMES = {
    "Batch": "analysis.batch.results",
    "BatchResult": "analysis.batch.results",
    "Buckling": "analysis.modal.buckling",
    "Collapse": "analysis.plastic.limit_load",
    "Design": "analysis.design.verdict",
    "Diagnosis": "analysis.diagnosis",
    "Envelope": "results.envelope",
    "Extremes": "results.values",
    "Hinge": "analysis.plastic.limit_load",
    "InfluenceLine": "analysis.moving.influence_line",
    "LimitLoad": "analysis.large.limit",
    "MemberEnvelope": "results.envelope",
    "MemberResult": "results.member",
    "ModeShape": "results.mode_shape",
    "Model": "builder",
    "Modes": "analysis.modal.vibration",
    "OutOfPlaneBuckling": "analysis.lateral.buckling",
    "Peak": "results.values",
    "Result": "results.result",
    "Results": "results.results",
    "Sizing": "analysis.design.sizing",
    "Stability": "results.stability",
    "Sweep": "sweeps.running",
    "buckle": "analysis.modal.buckling",
    "buckle_out_of_plane": "analysis.lateral.buckling",
    "collapse": "analysis.plastic.limit_load",
    "design": "analysis.design.checking",
    "diagnose": "analysis.diagnosis",
    "export": "exchange.files",
    "export_saf": "exchange.saf.exporting",
    "import_dxf": "exchange.dxf_import",
    "import_saf": "exchange.saf.importing",
    "influence": "analysis.moving.influence_line",
    "json_schema": "model.json_schema",
    "limit_load": "analysis.large.limit",
    "load": "builder",
    "modes": "analysis.modal.vibration",
    "report": "present.report.page",
    "size": "analysis.design.sizing",
    "solve": "analysis.static",
    "solve_batch": "analysis.batch.solving",
    "sweep": "sweeps.running",
    "to_frames": "exchange.spreadsheets",
}

__all__ = [
    "Batch",
    "BatchResult",
    "Buckling",
    "Collapse",
    "ConvergenceError",
    "Design",
    "Diagnosis",
    "Envelope",
    "Extremes",
    "FemcoreError",
    "FemcoreWarning",
    "Hinge",
    "InfluenceLine",
    "LimitLoad",
    "MechanismError",
    "MemberEnvelope",
    "MemberResult",
    "ModeShape",
    "Model",
    "ModelError",
    "Modes",
    "OutOfPlaneBuckling",
    "Peak",
    "Result",
    "Results",
    "Sizing",
    "Stability",
    "Sweep",
    "buckle",
    "buckle_out_of_plane",
    "collapse",
    "design",
    "diagnose",
    "export",
    "export_saf",
    "import_dxf",
    "import_saf",
    "influence",
    "json_schema",
    "limit_load",
    "load",
    "modes",
    "plot",
    "report",
    "size",
    "solve",
    "solve_batch",
    "sweep",
    "templates",
    "to_frames",
]


Displayed.to_html = lambda subject: importlib.import_module("femcore.present.notebook").to_html(subject)


def __getattr__(name: str) -> Any:
    if name in ("plot", "templates"):
        return importlib.import_module(f"femcore.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'femcore' has no attribute '{name}'")
    value = globals()[name] = getattr(importlib.import_module(f"femcore.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
