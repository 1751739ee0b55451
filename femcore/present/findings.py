"""What must be said before any number: whether the structure stands, and whether it stays elastic."""

from collections.abc import Iterable

from femcore.present.readout import Readout
from femcore.present.table import Notice
from femcore.present.text import counted, figure
from femcore.results.results import Results


def about_stability(results: Results) -> list[Notice]:
    """The first of them is the one that fails, if the structure buckles."""
    stability = results.stability
    return [
        Notice(f"UNSTABLE. {note}", "fail")
        if stability.buckles and not number
        else Notice(f"Warning: {note}", "warning")
        for number, note in enumerate(stability.warnings)
    ]


def about_stresses(readouts: Iterable[Readout], checked: bool = False) -> list[Notice]:
    excesses = [
        (abs(extremes.largest.value) / fy, extremes.largest, readout, index)
        for readout in readouts
        for index, extremes in readout.extremes("stress").items()
        if (fy := readout.structure.members[index].fy) and abs(extremes.largest.value) > fy * (1 + 1e-9)
    ]
    if not excesses:
        return []
    ratio, peak, readout, index = max(excesses, key=lambda excess: excess[0])
    stress, symbol = abs(readout.shown("stress", peak.value)), readout.units["stress"].symbol
    others = len({excess[3] for excess in excesses}) - 1
    also = f", and fy is also passed in {counted(others, 'other member')}" * bool(others)
    text = (
        f"Warning: the stress in member '{readout.members[index].name}' reaches {figure(stress)} {symbol} under "
        f"'{peak.by or readout.name}', above fy = {figure(stress / ratio)} {symbol}"
        f"{also}. "
        "The steel yields there, which this elastic analysis does not follow. "
    )
    if checked:
        text += "The member checks say whether the section's plastic resistance covers that."
    else:
        text += "Take a larger section, or let `femcore design` check the plastic resistance."
    return [Notice(text, "warning")]
