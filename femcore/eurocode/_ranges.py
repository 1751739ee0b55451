"""What the functions for actions share: the refusal of a value that a clause does not cover."""

from femcore.errors import ModelError


def require_within(name: str, value: float, least: float, most: float = 1e30) -> None:
    if not least <= value <= most:
        bounds = f"{least:g} to {most:g}" if most < 1e30 else f"at least {least:g}"
        raise ModelError(f"{name}: the clause does not cover {value:g}. Give {bounds}.")
