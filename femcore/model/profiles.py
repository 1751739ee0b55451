"""The catalogue of rolled steel profiles, and their names however spelt."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib import resources
from typing import NamedTuple

from femcore.errors import ModelError, listing

FAMILIES = ("IPE", "HEA", "HEB", "HEM", "IPN", "UPN", "UB", "UC", "W", "UPE", "L")
DIMENSIONS = {
    **dict.fromkeys(("i", "channel", "t"), ("h", "b", "tw", "tf", "r")),
    **dict.fromkeys(("angle", "double angle"), ("h", "b", "t", "r", "r_toe")),
    "box": ("h", "b", "tw", "tf", "r", "r_inner"),
    "tube": ("diameter", "t"),
    "circle": ("diameter",),
}
_SHAPES = {"UPN": "channel", "UPE": "channel", "L": "angle"}
_HOLLOW = re.compile("(HF|CF)?([CSR]HS)(?(1)|(HF|CF)?)")
_HOLLOW_EXAMPLES = {"CHS": "168.3x5", "SHS": "100x100x5", "RHS": "200x100x6.3"}
# The letters of a name, wherever they stand in it: "HE 300 B" has HEB.
_OTHER_LETTERS = {"IPB": "HEB", "IPBL": "HEA", "IPBV": "HEM", "INP": "IPN", "UNP": "UPN", "UKB": "UB", "UKC": "UC"}
_NAME = re.compile(r"([A-Z _.-]*)(\d{1,4}(?:\.\d\d?)?(?: *X *\d{1,4}(?:\.\d\d?)?){0,2})([A-Z _-]*)", re.ASCII)


class Profile(NamedTuple):
    """`dimensions` are those that `DIMENSIONS` lists for the `shape`, in mm. Sloping flanges add the toe radius."""

    name: str
    family: str
    dimensions: tuple[float, ...]
    shape: str = "i"
    cold_formed: bool = False

    @property
    def sizes(self) -> dict[str, float]:
        return dict(zip(DIMENSIONS[self.shape], self.dimensions, strict=False))


def find_profile(text: str, place: str) -> Profile:
    plain = unicodedata.normalize("NFKC", text[:60]).upper().strip()
    if half := re.fullmatch(r"1[/⁄]2 *(\D.*)", plain):
        return _tee(find_profile(half[1], place), place)
    if pair := re.fullmatch(r"2 *[X×*]? *(L.*)", plain):
        angle = find_profile(pair[1], place)
        return angle._replace(name=f"2{angle.name}", family="2L", shape="double angle")
    family, numbers = _split(text[:60])
    if hollow := _HOLLOW.fullmatch(family):
        return _hollow(
            hollow[2], "HF" not in (hollow[1], hollow[3]), numbers, f"{place}: there is no profile {text[:60]!r}."
        )
    if family == "RD" and len(numbers) == 1 and numbers[0]:
        return Profile(f"RD {numbers[0]:g}", family, numbers, "circle")
    if family == "L" and len(numbers) == 2:
        numbers = (numbers[0], *numbers)
    if profile := catalogue().get((family, numbers)):
        return profile
    if family not in FAMILIES:
        raise ModelError(
            f"{place}: there is no profile {text[:60]!r}. Write one like 'HEB 300', 'W14x48', 'SHS 100x5', '2L 80x8', "
            f"'1/2 IPE 300' or 'RD 24' (the families are {', '.join(FAMILIES)}, CHS, SHS, RHS, RD), or give a shape."
        )
    sizes = sorted(
        ([abs(mine - theirs) for mine, theirs in zip(numbers, size, strict=False)], profile.name)
        for (letters, size), profile in catalogue().items()
        if letters == family
    )
    nearest = list(dict.fromkeys(name for _, name in sizes))[:3]
    raise ModelError(f"{place}: there is no profile {text[:60]!r}. The nearest are {listing(nearest)}.")


def _tee(whole: Profile, place: str) -> Profile:
    if whole.shape != "i" or whole.family == "IPN":
        raise ModelError(f"{place}: there is no profile '1/2 {whole.name}'. Halve an I section with parallel flanges.")
    return Profile(f"1/2 {whole.name}", "T", (whole.dimensions[0] / 2, *whole.dimensions[1:]), "t")


def _hollow(family: str, cold: bool, numbers: tuple[float, ...], refusal: str) -> Profile:
    """The name holds the dimensions. The corners are those with which EN 10210-2 and EN 10219-2 calculate."""
    if family == "SHS" and len(numbers) == 2:
        numbers = (numbers[0], *numbers)
    *sides, t = numbers
    outer = (2.0 if t <= 6 else 2.5 if t <= 10 else 3.0) * t if cold else 1.5 * t
    inner, example = outer - t if cold else t, _HOLLOW_EXAMPLES[family]
    if len(sides) != example.count("x") or (family == "SHS" and sides[0] != sides[1]):
        raise ModelError(f"{refusal} Write one like '{family} {example}', in mm.")
    if not 0 < 2 * (t if family == "CHS" else t + inner) < min(sides):
        raise ModelError(f"{refusal} Its wall does not fit. Give the wall last, as in '{family} {example}'.")
    name = f"{'CF' if cold else 'HF'} {family} {'x'.join(f'{size:g}' for size in numbers)}"
    if family == "CHS":
        return Profile(name, family, numbers, "tube", cold)
    return Profile(name, family, (*sides, t, t, outer, inner), "box", cold)


@cache
def catalogue() -> dict[tuple[str, tuple[float, ...]], Profile]:
    """The profiles by family and size; a W profile under its metric size too."""
    profiles = {}
    for line in resources.files(__package__).joinpath("profiles.csv").read_text("utf-8").splitlines():
        if not line.startswith("#"):
            names, *dimensions = line.split(",")
            keys = [_split(name) for name in names.split("=")]
            family = keys[0][0]
            profile = Profile(names.split("=")[0], family, tuple(map(float, dimensions)), _SHAPES.get(family, "i"))
            profiles.update(dict.fromkeys(keys, profile))
    return profiles


@lru_cache(maxsize=256)
def _split(text: str) -> tuple[str, tuple[float, ...]]:
    plain = re.sub("[×*]", "X", unicodedata.normalize("NFKC", text).upper().strip()).replace(",", ".")
    parts = _NAME.fullmatch(re.sub("[–−‐\t]", "-", plain))
    if parts is None:
        return "", ()
    letters = re.sub("[^A-Z]", "", parts[1] + parts[3])
    return _OTHER_LETTERS.get(letters, letters), tuple(map(float, parts[2].split("X")))
