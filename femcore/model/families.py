"""The profiles that sizing may choose from."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from femcore.errors import ModelError
from femcore.model.profiles import FAMILIES, Profile, catalogue, find_profile

# Hollow sections and bars have no catalogue, since their names hold their dimensions. These are common stock sizes.
_STOCK: dict[str, Mapping[Any, tuple[float, ...]]] = {
    "SHS": {40: (3, 4), 50: (3, 4, 5), 60: (3, 4, 5), 70: (4, 5), 80: (4, 5, 6), 90: (4, 5, 6), 100: (4, 5, 6, 8),
            120: (5, 6, 8), 140: (5, 6, 8), 150: (6, 8, 10), 160: (6, 8, 10), 180: (6, 8, 10), 200: (8, 10, 12.5),
            250: (8, 10, 12.5), 300: (10, 12.5, 16), 350: (12.5, 16), 400: (12.5, 16)},
    "RHS": {"60x40": (3, 4), "80x40": (3, 4), "100x50": (3, 4, 5), "120x60": (4, 5), "120x80": (4, 5, 6),
            "140x80": (4, 5, 6), "160x80": (5, 6, 8), "150x100": (5, 6, 8), "200x100": (5, 6, 8, 10),
            "250x150": (6, 8, 10), "300x200": (8, 10, 12.5), "400x200": (8, 10, 12.5), "500x300": (12.5, 16)},
    "CHS": {33.7: (3.2,), 42.4: (3.2, 4), 48.3: (3.2, 4), 60.3: (3.2, 4, 5), 76.1: (3.2, 4, 5), 88.9: (4, 5),
            114.3: (4, 5, 6.3), 139.7: (5, 6.3, 8), 168.3: (5, 6.3, 8), 193.7: (6.3, 8, 10), 219.1: (6.3, 8, 10),
            273: (8, 10, 12.5), 323.9: (8, 10, 12.5), 406.4: (10, 12.5, 16), 508: (12.5, 16)},
}  # fmt: skip
_BARS = (12, 16, 20, 24, 27, 30, 36, 42, 48, 56, 64, 72, 80)


def family_of(text: str, place: str) -> str:
    """The family of a profile, as `profiles_of` takes it."""
    profile = find_profile(text, place)
    if profile.family == "T":
        return f"1/2 {find_profile(profile.name.removeprefix('1/2 '), place).family}"
    return f"{profile.name[:2]} {profile.family}" if profile.family in _STOCK else profile.family


def profiles_of(text: str, place: str) -> list[Profile]:
    """All of a family such as "IPE", "HF SHS", "2L" or "1/2 HEA"; or the one profile that the text names."""
    if names := _names("".join(text[:60].upper().split())):
        return [find_profile(name, place) for name in names]
    if any(letter.isdecimal() for letter in text[1:60].removeprefix("/2")):
        return [find_profile(text, place)]
    raise ModelError(
        f"{place}: there is no family {text[:60]!r}. Name one of {', '.join([*FAMILIES, *_STOCK, 'RD', '2L'])}, "
        "or list the profiles themselves."
    )


@cache
def _names(family: str) -> tuple[str, ...]:
    finish, kind = (family[:2], family[2:]) if family[:2] in ("HF", "CF") else ("", family)
    if kind in _STOCK:
        return tuple(f"{finish} {kind} {size}x{wall}" for size, walls in _STOCK[kind].items() for wall in walls)
    if family == "RD":
        return tuple(f"RD {diameter}" for diameter in _BARS)
    if family == "2L":
        return tuple(f"2{name}" for name in _names("L"))
    if family.startswith("1/2"):
        return tuple(f"1/2 {name}" for name in _names(family[3:]))
    return tuple(dict.fromkeys(profile.name for profile in catalogue().values() if profile.family == family))
