"""A model cut down to what one picture needs, so that the picture can follow the pointer."""

from femcore.editor.source import Plain, entries
from femcore.present.readout import Readout
from femcore.results.view import StructureView

_MOST_GOVERNING = 12
NOTE = "A preview, of the combinations that governed before. All are solved when you let go."


def with_only(data: Plain, before: StructureView, name: str, parts: list[str]) -> Plain:
    """Without the combinations that `name` does not need. If it is an envelope, it keeps only these `parts`."""
    own = entries(data, "combinations")  # whose factors may hang on a parameter
    wanted = [each for each in parts or [name] if each in before.combinations]
    return data | {
        "rules": {"ultimate": "none", "serviceability": []},
        "combinations": {each: own.get(each) or dict(before.combinations[each]) for each in wanted},
        "envelopes": {name: parts} if parts else {},
    }


def governing(readout: Readout, quantity: str) -> list[str]:
    """The parts of an envelope that give its largest values."""
    peaks = [peak for each in readout.extremes(quantity).values() for peak in (each.min, each.max)]
    peaks.sort(key=lambda peak: -abs(peak.value))
    return list(dict.fromkeys(peak.by for peak in peaks if peak.by))[:_MOST_GOVERNING]
