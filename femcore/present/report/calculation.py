"""What every section of the report is written from."""

from femcore.builder import Model
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.view import leading, view_of


class Calculation:
    """`leading` are the envelopes, or whatever governs in their place."""

    def __init__(self, model: Model, results: Results) -> None:
        self.model, self.results, self.structure = model, results, view_of(results)
        self.sketch = Sketch(self.structure)
        self._readouts: dict[tuple[type, str], Readout] = {}
        self.leading = [self.readout(source) for source in leading(results)]

    def readout(self, source: Result | Envelope) -> Readout:
        return self._readouts.setdefault((type(source), source.name), Readout(source, self.structure))
