"""Halls from their dimensions, with loads, combinations and a first choice of sections.

`gable(span=24, eaves=7, crane="10 t")` is the model that `femcore new gable --span 24 --eaves 7 --crane 10t` writes.
All templates take the same parameters, which docs/halls/templates.md lists.
"""

import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from femcore.errors import FemcoreWarning
from femcore.templates.catalogue import TEMPLATES

if TYPE_CHECKING:
    from femcore.builder import Model
    from femcore.templates.hall import Hall

__all__ = [
    "NAMES",
    "basilica",
    "crane_hall",
    "flat",
    "foundation_beam",
    "gable",
    "mono_pitch",
    "multi_bay",
    "polonceau",
    "pratt",
    "runway",
    "saw_tooth",
    "text",
    "three_hinged",
    "tied_arch",
    "warren",
]

NAMES = tuple(TEMPLATES)


def text(template: str, /, **parameters: Any) -> str:
    """The model file of the named template: TOML, with comments that state what was assumed."""
    return _compose(template, parameters).text


def _compose(template: str, parameters: Mapping[str, Any]) -> "Hall":
    from femcore.templates.hall import compose  # not before it is needed: `femcore new --help` must not wait

    hall = compose(template, parameters)
    for note in hall.warnings:
        warnings.warn(note, FemcoreWarning, stacklevel=3)
    return hall


def _function(template: str) -> Callable[..., "Model"]:
    def build(**parameters: Any) -> "Model":
        from femcore.builder import Model

        return Model.from_dict(_compose(template, parameters).data)

    build.__name__ = build.__qualname__ = template.replace("-", "_")
    build.__doc__ = f"The model of {TEMPLATES[template].summary}. The keywords are the options of `femcore new`."
    return build


gable = _function("gable")
flat = _function("flat")
mono_pitch = _function("mono-pitch")
saw_tooth = _function("saw-tooth")
three_hinged = _function("three-hinged")
multi_bay = _function("multi-bay")
pratt = _function("pratt")
warren = _function("warren")
polonceau = _function("polonceau")
tied_arch = _function("tied-arch")
basilica = _function("basilica")
crane_hall = _function("crane-hall")
foundation_beam = _function("foundation-beam")
runway = _function("runway")
