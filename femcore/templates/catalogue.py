"""The templates. Each is a choice of the shared parameters, any of which the user may override."""

from typing import Any, NamedTuple

from femcore.errors import unknown


class Template(NamedTuple):
    title: str
    summary: str
    presets: dict[str, Any]


TEMPLATES = {
    "gable": Template("Gable hall", "a portal frame with a ridge and haunches", {}),
    "flat": Template("Flat-roofed hall", "a portal frame with a level beam", {"roof": "flat", "span": 15, "eaves": 6}),
    "mono-pitch": Template(
        "Mono-pitch hall",
        "a portal frame whose roof rises to the right",
        {"roof": "mono-pitch", "span": 15, "eaves": 5},
    ),
    "saw-tooth": Template(
        "Saw-tooth hall",
        "three bays, each with a long slope and steep glazing",
        {"roof": "saw-tooth", "span": 10, "eaves": 5, "bays": 3},
    ),
    "three-hinged": Template("Three-hinged hall", "a gable frame hinged at feet and ridge", {"three_hinged": True}),
    "multi-bay": Template(
        "Multi-bay hall", "a high bay between two lower ones", {"span": [15, 24, 15], "eaves": [6, 10, 6]}
    ),
    "pratt": Template(
        "Hall with Pratt trusses", "a truss with posts and falling diagonals", {"roof": "pratt", "span": 30}
    ),
    "warren": Template("Hall with Warren trusses", "a truss of diagonals alone", {"roof": "warren", "span": 30}),
    "polonceau": Template(
        "Hall with Polonceau trusses", "two trussed rafters and a raised tie", {"roof": "polonceau", "span": 20}
    ),
    "tied-arch": Template("Tied-arch hall", "a circular arch with a tie on hangers", {"roof": "tied-arch", "span": 30}),
    "basilica": Template(
        "Basilica",
        "a gable frame with a lantern and a lean-to on either side",
        {"span": 18, "eaves": 9, "lantern": 5, "lean_to_left": 7, "lean_to_right": 7},
    ),
    "crane-hall": Template(
        "Crane hall",
        "a Pratt truss on stepped columns, with a 20 t crane",
        {"roof": "pratt", "eaves": 12, "crane": "20t", "stepped": True},
    ),
    "foundation-beam": Template(
        "Hall on a foundation beam",
        "a gable frame fixed into a concrete beam on elastic ground",
        {"span": 15, "eaves": 6, "base": "fixed", "foundation": "30MN/m3"},
    ),
    "runway": Template(
        "Crane runway", "the girder under a 10 t crane, with its wheel train", {"crane": "10t", "runway": "continuous"}
    ),
}


def find_template(name: str) -> str:
    """The template's proper name."""
    proper = str(name).strip().lower().replace("_", "-")
    if proper not in TEMPLATES:
        raise unknown("template", "template", str(name), TEMPLATES)
    return proper
