"""Small models, and results with an error planted in them, for the tests of `crosscheck model`."""

import femcore

EI = 2.1e8 * 2e-4
SECTIONS = {"s": {"material": "S235", "A": 0.01, "I": 2e-4, "Mp": 300}}


def portal(feet="fixed", loads=({"type": "distributed", "member": "BC", "qy": -8},), **tables):
    """10 m wide and 5 m high, and axially rigid like the books'."""
    data = {
        "materials": {"S235": {"E": 2.1e8, "alpha": 1.2e-5, "unit_weight": 78.5}},
        "sections": SECTIONS,
        "nodes": {"A": [0, 0], "B": [0, 5], "C": [10, 5], "D": [10, 0]},
        "members": {name: {"nodes": list(name), "section": "s"} for name in ("AB", "BC", "CD")},
        "supports": {"A": feet, "D": feet},
        "cases": {"q": {"loads": list(loads)}},
        "analysis": {"axial": "rigid"},
    }
    return femcore.Model.from_dict(data | tables)


def crane_frame(order=1):
    """Haunches cut from the rafters, and brackets on nodes that lie on the columns."""
    haunch = {"length": 2.0}
    lean = {"lean": {"kind": "imperfection", "loads": [{"type": "sway", "angle": 0.005}]}}
    roof = {"type": "distributed", "member": ["BC", "CD"], "axes": "projected"}
    return femcore.Model.from_dict(
        {
            "sections": {
                "column": {"profile": "HEA 300", "material": "S355"},
                "rafter": {"profile": "IPE 360", "material": "S355"},
            },
            "nodes": {
                **{"A": [0, 0], "B": [0, 7], "C": [10, 8], "D": [20, 7], "E": [20, 0]},
                **{"K": {"on": "AB", "at": 5}, "rail": [0.7, 5]},
            },
            "members": {
                "AB": {"nodes": ["A", "B"], "section": "column"},
                "BC": {"nodes": ["B", "C"], "section": "rafter", "haunches": {"start": haunch}},
                "CD": {"nodes": ["C", "D"], "section": "rafter", "haunches": {"end": haunch}},
                "ED": {"nodes": ["E", "D"], "section": "column"},
                "bracket": {"nodes": ["K", "rail"], "section": "rafter"},
            },
            "supports": {"A": "pinned", "E": "pinned"},
            "cases": {
                "dead": {"kind": "permanent", "self_weight": True, "loads": [roof | {"qy": -6}]},
                "crane": {"kind": "crane", "loads": [{"type": "nodal", "node": "rail", "fx": 9, "fy": -120}]},
                **(lean if order == 2 else {}),
            },
            "rules": {"serviceability": ["characteristic"]},
            "analysis": {"order": order},
        }
    )


def plant(monkeypatch, owner, name, change):
    """From now on the method or property gives `change(its true value, its object, its arguments)`."""
    original = getattr(owner, name)
    if callable(original):
        monkeypatch.setattr(owner, name, lambda self, *args: change(original(self, *args), self, *args))
    else:
        read = getattr(original, "func", None) or original.fget  # a cached property cannot store under the new one
        monkeypatch.setattr(owner, name, property(lambda self: change(read(self), self)))
