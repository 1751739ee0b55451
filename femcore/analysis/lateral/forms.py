"""Movements as linear forms in the unknowns, and restraints as equations that remove unknowns."""

Form = dict[int, float]  # the coefficient of each unknown

_CANCELLED = 1e-9  # of the largest term in a sum


def combine(*terms: tuple[float, Form]) -> Form:
    total: Form = {}
    largest = 0.0
    for factor, form in terms:
        for unknown, coefficient in form.items():
            term = factor * coefficient
            total[unknown] = total.get(unknown, 0.0) + term
            largest = max(largest, abs(term))
    return {unknown: value for unknown, value in total.items() if abs(value) > _CANCELLED * largest}


class Unknowns:
    def __init__(self) -> None:
        self.count = 0
        self._removed: dict[int, Form] = {}

    def new(self) -> Form:
        self.count += 1
        return {self.count - 1: 1.0}

    def free(self, form: Form) -> Form:
        """The same movement, in the unknowns that are left. It is empty if the movement is held."""
        removed = self._removed
        if removed.keys().isdisjoint(form):
            return form
        return combine(
            *((value, self.free(removed[key]) if key in removed else {key: 1.0}) for key, value in form.items())
        )

    def hold(self, form: Form) -> None:
        if form := self.free(form):
            pivot = max(form, key=lambda unknown: abs(form[unknown]))
            self._removed[pivot] = {key: -value / form[pivot] for key, value in form.items() if key != pivot}
