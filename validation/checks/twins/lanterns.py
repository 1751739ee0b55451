"""The solver's side of the lantern frame with a propped ridge."""

from validation.checks.twins import building as twins


def lantern(splay: float, height: float, run: float, rise: float, post: float = 1.0) -> twins.Table:
    """Drawn clockwise, with the ridge at x = 0. The legs lean out by `splay`; a rafter is `run` long in plan."""
    points = {
        "foot": (splay - run, 0),
        "corner": (-run, height),
        "ridge": (0, height + rise),
        "far corner": (run, height),
        "far foot": (run - splay, 0),
        "base": (0, height + rise - post),
    }
    members = {
        "leg": twins.member("foot", "corner"),
        "rafter": twins.member("corner", "ridge", hinges="end"),
        "far rafter": twins.member("ridge", "far corner"),
        "far leg": twins.member("far corner", "far foot"),
        "post": twins.bar("base", "ridge"),
    }
    return twins.frame(points, members, dict.fromkeys(("foot", "far foot", "base"), "pinned"))


def at_middle(members: twins.Names, **components: float) -> twins.Table:
    return twins.point(members, 0.0, **components) | {"at": {"fraction": 0.5}}
