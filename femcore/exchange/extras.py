"""Libraries that are installed only on request."""

import importlib
from typing import Any

from femcore.errors import FemcoreError


class MissingExtraError(FemcoreError, ImportError):  # type: ignore[misc]  # each has a `path` of its own kind
    """A feature needs a library that is not installed."""


def require(module: str, extra: str, feature: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        if not isinstance(error, ModuleNotFoundError):
            raise MissingExtraError(
                f"{feature} need the package {module}, which is installed but does not load ({error}). "
                f"Run `pip install --upgrade --force-reinstall {module}`."
            ) from error
        raise MissingExtraError(
            f"{feature} need the package {module}, which is not installed. Run `pip install {module}`, "
            f"or install femcore with its extra '{extra}'."
        ) from None
