"""The combinations of an envelope that can govern, for analyses that must take them one by one."""

from femcore.structure.structure import Structure


def candidates(structure: Structure, name: str) -> tuple[str, ...]:
    """Those of the envelope `name` that can govern a force, a stress, a movement or buckling.

    A case or combination stands for itself.
    """
    return tuple(structure.envelopes.get(name, (name,)))
