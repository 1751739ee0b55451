"""The hall's site, from which the model derives its cases."""

from typing import Any

from femcore.errors import ModelError
from femcore.templates.draft import Draft, tidy
from femcore.templates.options import Options

_USUAL_SNOW = 0.75
_USUAL_WIND = 0.65
_USUAL_BAYS = 8  # along the hall
_COEFFICIENTS = ("inside", "windward", "leeward", "roof_windward", "roof_leeward")


def hall_length(options: Options) -> float:
    return options.length or tidy(_USUAL_BAYS * options.spacing)


def site_table(draft: Draft, skin: list[str]) -> dict[str, Any]:
    options = draft.options
    table = {
        "length": hall_length(options),
        "frame": options.frame,
        "skin": skin,
        "roofing": options.dead,
        "cladding": options.cladding,
        "imposed": options.imposed,
        "snow": _snow(draft),
        "wind": _wind(draft),
        "cranes": draft.cranes or None,
    }
    if options.spacing > hall_length(options):
        raise ModelError(f"length: {options.length:g} m is less than the frames' spacing. Give the hall's length.")
    if options.frame is not None and options.frame > hall_length(options):
        raise ModelError(f"frame: {options.frame:g} m is beyond the hall's length of {hall_length(options):g} m.")
    if options.frame is None:
        draft.assume("This is the first inner frame from a gable wall.")
    return {key: value for key, value in table.items() if value is not None}


def _snow(draft: Draft) -> dict[str, Any] | None:
    options = draft.options
    if options.ground_snow is not None:
        if options.snow is not None:
            raise ModelError("snow: the load on the roof follows from ground_snow. Give one of the two.")
        return {"ground": options.ground_snow} if options.ground_snow else None
    if options.snow is None:
        draft.assume(f"The snow of {_USUAL_SNOW:g} kN/m² on the roof is that of no site. Give the ground's value.")
    roof = _USUAL_SNOW if options.snow is None else options.snow
    return {"roof": roof} if roof else None


def _wind(draft: Draft) -> dict[str, Any] | None:
    options = draft.options
    given = {key: value for key in _COEFFICIENTS if (value := getattr(options, f"cp_{key}")) is not None}
    if options.wind_speed is not None:
        if options.wind is not None:
            raise ModelError("wind: the peak pressure follows from wind_speed. Give one of the two.")
        if options.terrain is None:
            draft.assume("The terrain is of category II: open land with low growth.")
        return (
            {"speed": options.wind_speed, "terrain": options.terrain or "II", **given} if options.wind_speed else None
        )
    if options.terrain is not None:
        raise ModelError("terrain: this applies only with wind_speed. Give that too, or leave it out.")
    if options.wind is None:
        draft.assume(
            f"The wind's peak pressure of {_USUAL_WIND:g} kN/m² is that of no site. Give its speed and terrain."
        )
    pressure = _USUAL_WIND if options.wind is None else options.wind
    return {"pressure": pressure, **given} if pressure else None
