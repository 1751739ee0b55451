"""An order in which the bars of a truss can be found one or two at a time, by joints and by Ritter's sections."""

from collections import defaultdict
from collections.abc import Iterator

import networkx as nx

from validation.model_check.hand.parts import Part
from validation.model_check.hand.statics import Statics
from validation.model_check.proof.geometry import cross


def order_of_working(statics: Statics, cut: set[str]) -> Iterator[str]:
    """The reactions, the beams and the bars that are `cut` count as known."""
    unknown = dict.fromkeys(part for part in statics.parts if part.is_bar and part.key not in cut)
    meeting = defaultdict(list)
    for part in unknown:
        for node in part.nodes:
            meeting[node].append(part)
    while unknown:
        joints = ((f"joint {node}", _at_joint([p for p in bars if p in unknown])) for node, bars in meeting.items())
        step, found = next((joint for joint in joints if joint[1]), None) or _by_section(meeting, list(unknown))
        yield f"{step}: {', '.join(part.name for part in found)}"
        for part in found:
            del unknown[part]


def _at_joint(bars: list[Part]) -> list[Part]:
    def parallel(first: Part, second: Part) -> bool:
        return bool(abs(cross(first.tangents[0], second.tangents[0])) < 1e-3)

    if len(bars) == 3:  # two of them in line leave the third
        return [bar for i, bar in enumerate(bars) if parallel(bars[i - 1], bars[i - 2])][:1]
    return bars if len(bars) == 1 or (len(bars) == 2 and not parallel(*bars)) else []


def _by_section(meeting: dict[str, list[Part]], unknown: list[Part]) -> tuple[str, list[Part]]:
    """A section through one bar and one joint gives that bar's force by moments about the joint."""
    for pole in meeting:
        graph = nx.MultiGraph(bar.nodes for bar in unknown if pole not in bar.nodes)
        bridges = {frozenset(ends) for ends in nx.bridges(graph)}
        for bar in unknown:
            lever = cross(bar.tips[0] - bar.frame.points[bar.frame.nodes[pole]], bar.tangents[0])
            if frozenset(bar.nodes) in bridges and abs(lever) > 1e-3 * bar.length:
                return f"section, moments about {pole}", [bar]
    return "the remaining joints together", unknown
