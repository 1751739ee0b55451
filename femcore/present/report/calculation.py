"""What every section of the report is written from."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from femcore.builder import Model
from femcore.caching import cached_property
from femcore.errors import FemcoreError
from femcore.present import summary
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.view import leading, view_of

if TYPE_CHECKING:
    from femcore.analysis.design.verdict import Design


class Calculation:
    """`leading` are the envelopes, or whatever governs in their place, and `chosen` the results asked for by name.

    `cited` are the combinations that the other sections name; it is known once those are written.
    """

    def __init__(
        self, model: Model, results: Results, chosen: Sequence[str] = (), design: "Design | bool" = True
    ) -> None:
        self.model, self.results, self.structure = model, results, view_of(results)
        self.sketch = Sketch(self.structure)
        self._readouts: dict[tuple[type, str], Readout] = {}
        self.leading = [self.readout(source) for source in leading(results)]
        self.chosen = [self.named(name) for name in chosen]
        self.cited: list[str] = []
        self._design = design

    def readout(self, source: Result | Envelope) -> Readout:
        return self._readouts.setdefault((type(source), source.name), Readout(source, self.structure))

    def named(self, name: str) -> Readout:
        is_envelope = name in self.results.envelopes and name not in self.results
        return self.readout(self.results.envelopes[name] if is_envelope else self.results[name])

    @cached_property
    def design(self) -> "Design | str":
        """The member checks, or the reason why there are none."""
        if not isinstance(self._design, bool):
            return self._design
        if not self._design:
            return "They were left out on request."
        structure, ultimate = self.structure, self.structure.data.design.ultimate
        if not any(ultimate in names for names in (structure.envelopes, structure.combinations, structure.cases)):
            return f"They need an envelope or a combination named {ultimate}."
        from femcore.analysis.design.checking import design

        try:
            found = design(self.model)
        except FemcoreError as error:
            return f"They could not be made: {error}"
        return found if found.members or found.limits or found.unchecked else "No member is of steel."

    @cached_property
    def for_strength(self) -> list[Readout]:
        return [readout for readout in self.leading if not summary.is_for_service(readout)]

    @cached_property
    def for_service(self) -> list[Readout]:
        return [readout for readout in self.leading if not (readout.is_factored or summary.is_minor(readout))]
