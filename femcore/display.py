"""Lets models and results show themselves in Jupyter without knowing how: the package registers that."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    to_html: ClassVar[Callable[[Any], str | None]]

    def _repr_html_(self) -> str | None:
        return Displayed.to_html(self)
