"""Closed-form hand formulas for halls, a module a subject: ``from classical import purlins``.

Functions take keyword arguments in any consistent units and broadcast like numpy. Angles are in degrees. Across the
modules a keyword means one thing:

    q                       a load per length, from `q_from` to `q_to` if it is partial
    force, couple           a concentrated load, standing at the distance `at`; `loads` lists several
    x                       where a result is wanted
    axial, compression      a normal force, positive in tension and in compression respectively
    moment, shear           the other two actions on a section
    area, I, W              a section's area, second moment and modulus
    E, EA, EI, GJ           the modulus and the stiffnesses; a suffix names the part, as in `EI_beam`
    strain                  a free strain: from warming if positive, from cooling or shrinkage if negative
"""

import importlib
from types import ModuleType

from classical._arguments import OutOfRangeError

__all__ = [
    "OutOfRangeError",
    "arches",
    "beams",
    "bearings",
    "buckling",
    "buffers",
    "cables",
    "circular_arches",
    "column_bases",
    "columns",
    "concrete",
    "conductors",
    "continuous_beams",
    "crane_bracing",
    "crane_continuous",
    "crane_girders",
    "crane_torsion",
    "crane_trusses",
    "curved_flanges",
    "dome_cladding",
    "elastic_weights",
    "fixity",
    "flange_bracing",
    "footings",
    "force_method",
    "foundation_beams",
    "gables",
    "gussets",
    "guys",
    "halls",
    "hinged_beams",
    "knees",
    "lanterns",
    "large_displacements",
    "lateral_buckling",
    "masts",
    "multi_bay",
    "portals",
    "purlin_details",
    "purlins",
    "pylon_foundations",
    "pylons",
    "pyramids",
    "rafter_domes",
    "ribbed_domes",
    "rings",
    "roofing",
    "schwedler_domes",
    "space_trusses",
    "sway",
    "truss_chords",
    "truss_joints",
    "truss_members",
    "trusses",
    "vault_deflections",
    "vaults",
    "walls",
]


def __getattr__(name: str) -> ModuleType:
    """A subject is imported when it is first used."""
    if name not in __all__:
        raise AttributeError(f"module 'classical' has no attribute {name!r}")
    return importlib.import_module(f"classical.{name}")


def __dir__() -> list[str]:
    return list(__all__)
