"""What a sweep is to do: plain data, from which any process can make any variant."""

import hashlib
import json
import math
import os
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from femcore import __version__
from femcore.builder import Model, load
from femcore.caching import cached_property
from femcore.errors import ModelError, unknown
from femcore.sweeps.paths import check_model_path
from femcore.sweeps.quantities import reader
from femcore.sweeps.ranges import MOST_VARIANTS, Interval, plain, read_values
from femcore.templates.catalogue import TEMPLATES, find_template
from femcore.templates.options import PARAMETERS

Row = dict[str, Any]
Source = Model | str | os.PathLike[str]


@dataclass(frozen=True)
class Recipe:
    """All that a worker needs besides a variant's values. `source` is a template's name or a model's dictionary;
    `results` are the paths by their columns."""

    source: str | dict[str, Any]
    fixed: dict[str, Any]
    results: dict[str, str]


@dataclass(frozen=True)
class Plan:
    recipe: Recipe
    vary: dict[str, list[Any] | Interval]
    samples: int | None
    seed: int

    @property
    def count(self) -> int:
        return self.samples or math.prod(map(len, self.vary.values()))

    @property
    def columns(self) -> list[str]:
        return ["variant", *self.vary, *self.recipe.results, "status", "message"]

    @property
    def units(self) -> dict[str, str]:
        source = self.recipe.source
        return {"force": "kN", "length": "m"} if isinstance(source, str) else source["units"]

    @cached_property
    def fingerprint(self) -> str:
        """The same for sweeps whose rows agree. A larger random sample begins as a smaller one does."""
        ranges = [(name, isinstance(values, Interval), values) for name, values in self.vary.items()]
        identity = [__version__, vars(self.recipe), ranges, self.seed if self.samples else None]
        return "s" + hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:12]

    def values(self, variant: int) -> dict[str, Any]:
        """In a grid, the last parameter changes fastest."""
        chosen, rest = {}, variant
        for name, values in reversed(self.vary.items()):
            if self.samples:
                share = random.Random(f"{self.seed} {variant} {name}").random()
                chosen[name] = values.at(share) if isinstance(values, Interval) else values[int(share * len(values))]
            else:
                rest, index = divmod(rest, len(values))
                chosen[name] = values[index]
        return {name: chosen[name] for name in self.vary}


def make_plan(
    source: Source,
    vary: Mapping[str, Any],
    results: str | Sequence[str] | Mapping[str, str],
    fixed: Mapping[str, Any],
    samples: int | None,
    seed: int | None,
) -> Plan:
    """Checks all that can be checked without making a variant."""
    base = _base(source)
    if not vary or not results:
        raise ModelError(f"a sweep needs {'a result, such as weight' if vary else 'something to vary'}. Name one.")
    names = [_parameter(name, base) for name in (*vary, *fixed)]
    paths = [results] if isinstance(results, str) else results
    columns = list(paths.items()) if isinstance(paths, Mapping) else [(path, path) for path in paths]
    _refuse_repeats(["variant", "status", "message", "sweep", *names, *(column for column, _ in columns)])
    for _, path in columns:
        reader(path)
    ranges = {name: read_values(name, given) for name, given in zip(names, vary.values(), strict=False)}
    settings = {name: plain(name, value) for name, value in zip(names[len(vary) :], fixed.values(), strict=True)}
    _check_sampling(ranges, samples, seed)
    plan = Plan(Recipe(base, settings, dict(columns)), ranges, samples and int(samples), int(seed or 0))
    if plan.count > MOST_VARIANTS:
        raise ModelError(f"{plan.count:,} variants are more than the limit of {MOST_VARIANTS:,}. Take a random sample.")
    return plan


def _base(source: Source) -> str | dict[str, Any]:
    if isinstance(source, Model):
        return source.to_dict(derived=False)
    if not isinstance(source, str | os.PathLike):
        raise ModelError(
            f"source: a {type(source).__name__} cannot be swept. Give a Model, a file or a template's name."
        )
    if isinstance(source, str) and (source in TEMPLATES or not ("." in source or os.path.exists(source))):
        return find_template(source)
    return load(source).to_dict(derived=False)


def _parameter(name: str, base: str | dict[str, Any]) -> str:
    if "." in name:
        check_model_path(name)
        return name
    proper = name.replace("-", "_")
    if not isinstance(base, str):
        if "parameters" not in base:
            raise ModelError(f"{name}: this model has no parameters. Give it some, or a path such as nodes.B.y.")
        if proper not in base["parameters"]:
            raise unknown("parameters", "parameter", name, base["parameters"])
        return proper
    if proper not in PARAMETERS:
        raise unknown(base, "parameter", proper, PARAMETERS)
    return proper


def _refuse_repeats(names: list[str]) -> None:
    for position, name in enumerate(names):
        if name in names[:position]:
            raise ModelError(
                f"{name}: this name is in use, by a parameter or a column. Give it once, or choose another."
            )


def _check_sampling(ranges: dict[str, list[Any] | Interval], samples: int | None, seed: int | None) -> None:
    for name, number, least in (("samples", samples, 1), ("seed", seed, 0)):
        if number is not None and (not isinstance(number, Integral) or number < least):
            raise ModelError(f"{name}: give a whole number of at least {least}, not {number!r}.")
    if samples is not None:
        return
    if seed is not None:
        raise ModelError("seed: a grid is not random. Give a number of samples, or leave the seed out.")
    for name, values in ranges.items():
        if isinstance(values, Interval):
            raise ModelError(f"{name}: an interval has no steps. Write FIRST:LAST:STEP, or give a number of samples.")
