"""A cached property without a lock.

That of Python 3.11 holds one lock for all objects of a class. It makes threads wait for each other's results, and
costs more than many of the values it guards. Two threads may now both compute a value, which does no harm.
"""

import functools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:
    _set = object.__setattr__

    class cached_property(functools.cached_property):
        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = self.func(instance)
            _set(instance, self.attrname, value)  # without making its __dict__, which slows each later attribute
            return value
