"""What must be said before any number: whether the structure stands, and whether it stays elastic."""

from collections.abc import Iterable, Iterator

from femcore.present.readout import Readout
from femcore.present.table import Notice
from femcore.present.text import counted, figure
from femcore.results.results import Results
from femcore.results.values import Peak
from femcore.results.view import MemberView


def about_stability(results: Results) -> list[Notice]:
    """The first of them is the one that fails, if the structure buckles."""
    stability = results.stability
    return [
        Notice(f"UNSTABLE. {note}", "fail")
        if stability.buckles and not number
        else Notice(f"Warning: {note}", "warning")
        for number, note in enumerate(stability.warnings)
    ]


def about_strength(readouts: Iterable[Readout], checked: bool = False) -> list[Notice]:
    """`checked` is whether the member checks are shown too."""
    readouts = list(readouts)
    return _about_stresses(readouts, checked) + _about_capacities(readouts)


def _about_capacities(readouts: Iterable[Readout]) -> list[Notice]:
    """Those that the model states itself, of which no stress tells."""
    excesses = [
        (abs(peak.value) / capacity, quantity, what, peak, readout, member.name)
        for readout in readouts
        for member in readout.structure.members
        for quantity, what, capacity, peak in _stated_capacities(readout, member)
        if abs(peak.value) > capacity * (1 + 1e-9)
    ]
    if not excesses:
        return []
    ratio, quantity, what, peak, readout, name = max(excesses, key=lambda excess: excess[0])
    force, symbol = abs(readout.shown(quantity, peak.value)), readout.units[quantity].symbol
    others = len({excess[-1] for excess in excesses}) - 1
    also = f", and a stated capacity is also passed in {counted(others, 'other member')}" * bool(others)
    text = (
        f"Warning: {quantity} in member '{name}' reaches {figure(force)} {symbol} under '{peak.by or readout.name}', "
        f"above {quantity}p = {figure(force / ratio)} {symbol} of {what}{also}. "
        "It yields there, which this elastic analysis does not follow. Strengthen it, or see `femcore collapse`."
    )
    return [Notice(text, "warning")]


def _stated_capacities(readout: Readout, member: MemberView) -> Iterator[tuple[str, str, float, Peak]]:
    for end, joint, x in (("start", member.given.start, 0.0), ("end", member.given.end, member.length)):
        if joint and joint.Mp:
            for peak in readout.at(member.name, x, leading="M").values():
                yield "M", f"the joint at its {end}", joint.Mp, peak
    if isinstance(member.given.section, str) and not member.given.haunches:
        section = readout.structure.data.sections[member.given.section]
        for quantity, capacity in (("M", section.Mp), ("N", section.Np)):
            if capacity:
                yield quantity, "its section", capacity, readout.extremes(quantity)[member.index].largest


def _about_stresses(readouts: Iterable[Readout], checked: bool) -> list[Notice]:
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
