"""What was left out or assumed: one sentence for each kind, with the names that it concerns."""

from femcore.errors import listing


class Notes:
    def __init__(self) -> None:
        self._names: dict[str, dict[str, None]] = {}

    def add(self, sentence: str, *names: str) -> None:
        """The names of all calls with this sentence take the place of its `@`."""
        self._names.setdefault(sentence, {}).update(dict.fromkeys(names))

    def sentences(self) -> list[str]:
        return [text.replace("@", listing(names), 1) if names else text for text, names in self._names.items()]
