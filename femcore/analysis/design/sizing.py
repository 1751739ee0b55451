"""`size`: the lightest profiles with which a model passes."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Any, NamedTuple

import msgspec

from femcore.analysis import warnings
from femcore.analysis.design.checking import design_structure
from femcore.analysis.design.limits import LimitCheck, check_limits
from femcore.analysis.design.verdict import Design
from femcore.builder import Model, structure_of
from femcore.display import Displayed
from femcore.errors import ModelError, unknown
from femcore.model.families import family_of, profiles_of
from femcore.model.schema import ModelData
from femcore.model.sections import resolve_section
from femcore.model.torsion import lateral_section
from femcore.results.results import member_weights
from femcore.structure.members import compile_frame
from femcore.structure.structure import Structure

__all__ = ["Sizing", "size"]

_MOST_ROUNDS = 40
_FEW_SECTIONS = 3  # among so many, every exchange is tried
_FREE_ROUNDS = 3  # in which a section may also get lighter by estimate
_GAIN = 0.75  # strength falls short by less than the utilisation shows, since buckling eases as a profile grows
_MAY_GOVERN = 0.7  # of a section's worst check: trials leave out the combinations of those below
_HOPELESS, _NEAR_MISS = 1.25, 1.1


class Option(NamedTuple):
    A: float
    name: str
    I: float
    Iz: float
    Mp: float
    Np: float

    def is_within(self, other: "Option") -> bool:
        return self.A <= other.A and self.I <= other.I and self.Iz <= other.Iz and self.Mp <= other.Mp


Choice = dict[str, Option]


@dataclass(frozen=True)
class Sizing(Displayed):
    """`profiles` are those chosen, by section, and `before` those that the model had. `model` has the new ones, and
    `design` is its full check. If that does not pass, no choice was found, and these are the last ones tried."""

    profiles: dict[str, str]
    before: dict[str, str]
    weight: float
    weight_before: float
    model: Model = field(repr=False)
    design: Design = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        sizing = {"profiles": self.profiles, "before": self.before}
        return self.design.to_dict() | {"sizing": sizing | {"weight": self.weight, "weight_before": self.weight_before}}


def size(model: Model) -> Sizing:
    """Choose the profiles of the sections in `design.families`; without that table, of all that name a profile, each
    within its own family. No one section could then take a lighter profile. The model itself is not changed."""
    structure = structure_of(model)
    search = _Search(structure)
    choice = search.start()
    for _ in range(_MOST_ROUNDS):
        found = search.in_full(choice)
        if search.is_settled(choice, found):
            break
        choice = search.lighten(search.strengthen(choice))
    else:
        found = search.in_full(choice)
    sized = model.to_dict(derived=False)
    for name, option in choice.items():
        sized["sections"][name]["profile"] = option.name
    before = {name: str(structure.data.sections[name].profile) for name in choice}
    weight, weight_before = (float(member_weights(each.frame).sum()) for each in (found._structure, structure))
    profiles = {name: option.name for name, option in choice.items()}
    warnings.announce(found.warnings)
    return Sizing(profiles, before, weight, weight_before, Model.from_dict(sized), found)


class _Search:
    """Trials take only the combinations that have governed in a full check, so one that fails would fail in full."""

    def __init__(self, structure: Structure) -> None:
        self.structure, data = structure, structure.data
        self.users: dict[str, list[str]] = {}
        for name, member in data.members.items():
            for section in {member.section} if isinstance(member.section, str) else set(member.section):
                self.users.setdefault(section, []).append(name)
        self.options = {
            name: _options(data, name, texts) for name, texts in _families(data).items() if name in self.users
        }
        if not self.options:
            raise ModelError("design.families: no section of a member names a profile, so there is nothing to size.")
        self.governing: dict[str, dict[str, None]] = {}
        self._limits: dict[tuple[Option, ...], Mapping[str, LimitCheck]] = {}
        self._designs: dict[tuple[Option, ...], Design | None] = {}
        self._checked: set[tuple[Option, ...]] = set()
        self._rounds, self._snaps = 0, False

    def start(self) -> Choice:
        given = self.structure.frame.sections
        return {
            name: min(options, key=lambda option: abs(math.log(option.Mp / (given[name].Mp or option.Mp))))
            for name, options in self.options.items()
        }

    def in_full(self, choice: Choice) -> Design:
        found, data = design_structure(self._with(choice, narrow=False)), self.structure.data
        worst: dict[str, float] = {}
        for member in found.members.values():
            worst[member.section] = max(worst.get(member.section, 0.0), member.utilisation)
        used = [
            (data.design.ultimate, check.by)
            for member in found.members.values()
            for check in member.checks
            if check.utilisation >= _MAY_GOVERN * worst[member.section]
        ]
        used += [(data.design.ultimate, found.critical_by)] if found.critical_by else []
        used += [
            (data.limits[name].under or data.design.serviceability, limit.by) for name, limit in found.limits.items()
        ]
        for envelope, name in used:
            self.governing.setdefault(envelope, {})[name] = None
        self._snaps |= bool(found.unchecked) and not found.unchecked_members  # it is slow, and seldom matters
        key = tuple(choice.values())
        self._designs = {other: each for other, each in self._designs.items() if not (each and each.passed)} | {
            key: found
        }
        self._limits = {other: each for other, each in self._limits.items() if _greatest(each) > 1} | {
            key: found.limits
        }
        return found

    def is_settled(self, choice: Choice, found: Design) -> bool:
        """A choice that trials led to has passed in full; or it has come up twice, and nothing more can be done."""
        key = tuple(choice.values())
        settled = key in self._checked or (bool(self._checked) and found.passed)
        self._checked.add(key)
        return settled

    def strengthen(self, choice: Choice) -> Choice:
        """Until it passes, or nothing that is sized can help."""
        for _ in range(_MOST_ROUNDS):
            self._rounds += 1
            found = self._design(choice)
            if found is None:
                return choice
            ease = self._rounds <= _FREE_ROUNDS and not found.unchecked
            estimate = self._stiffen(
                {name: self._estimate(name, option, found, ease) for name, option in choice.items()}
            )
            if estimate == choice or (found.passed and self._weight(estimate) >= self._weight(choice)):
                break
            choice = estimate
        return choice

    def lighten(self, choice: Choice) -> Choice:
        while self._passes(choice):
            lighter = next((trial for trial in self._lighter(choice) if self._passes(trial)), None)
            if lighter is None:
                break
            choice = lighter
        return choice

    def _estimate(self, name: str, option: Option, found: Design, ease: bool) -> Option:
        members = [found.members[member] for member in self.users[name] if member in found.members]
        if not members:
            return option
        worst = max(members, key=lambda member: member.utilisation)
        needed = worst.utilisation
        if found.unchecked and (not found.unchecked_members or (not worst.complete and worst.section_class == 4)):
            needed = max(needed, 1.01)  # the frame buckles, or a wall is too thin
        if needed <= 1 and not (ease and needed < 0.85):
            return option
        value = worst.governing.value_of
        bends = value("MEd") / option.Mp > 0.3 * value("NEd") / option.Np or value("VEd") > 0
        gain = min(needed, 4.0) ** (_GAIN if bends or needed < 1 else _GAIN / 2)
        for other in self.options[name]:
            strong = other.Mp >= gain * option.Mp if bends else other.Np >= gain * option.Np
            if strong and other.Iz >= min(gain, 1.0) ** 2 * option.Iz:
                return other
        return max(self.options[name], key=lambda other: other.Mp)

    def _stiffen(self, choice: Choice) -> Choice:
        """Until the limits hold, by the step that gains most for its weight.

        A step seldom gains more than it did before, so only those are tried again that might be the best.
        """
        gains = dict.fromkeys(choice, math.inf)
        while (excess := _excess(self._movements(choice))) > 0:
            steps: dict[str, Choice] = {}
            for name in sorted(gains, key=gains.__getitem__, reverse=True):
                if any(gains[tried] > max(gains[name], 0.0) for tried in steps):
                    break
                step = steps[name] = choice | {name: self._stiffer(name, choice[name]) or choice[name]}
                added = max(self._weight(step) - self._weight(choice), 1e-30)
                gains[name] = (excess - _excess(self._movements(step))) / added
            if gains[best := max(steps, key=gains.__getitem__)] <= 0:
                break
            choice = steps[best]
        return choice

    def _stiffer(self, name: str, option: Option) -> Option | None:
        return next((other for other in self.options[name] if other.A > option.A and other.I > option.I), None)

    def _lighter(self, choice: Choice) -> Iterator[Choice]:
        """One section lighter, the heaviest section first. Then one made lighter by more than a neighbour gains."""
        found, near = self._design(choice), set(choice if len(choice) <= _FEW_SECTIONS else ())
        assert found is not None
        for name in sorted(choice, key=lambda name: -self._weight({name: choice[name]})):
            failed: list[Option] = []
            for option in reversed([other for other in self.options[name] if other.A < choice[name].A]):
                if any(option.is_within(other) for other in failed) or self._is_hopeless(name, option, found):
                    continue
                yield (trial := choice | {name: option})
                failed.append(option)
                if self._utilisation(trial) <= _NEAR_MISS:
                    near.add(name)
        for name, other in permutations(choice, 2):
            if name in near and self._touch(name, other) and (stiffer := self._stiffer(other, choice[other])):
                trials = (choice | {name: option, other: stiffer} for option in self.options[name])
                lighter = [trial for trial in trials if self._weight(trial) < self._weight(choice)]
                best = max(lighter, key=lambda trial: trial[name].Mp, default=None)
                if best is not None and not self._is_hopeless(name, best[name], found):
                    yield best

    def _is_hopeless(self, name: str, option: Option, found: Design) -> bool:
        """By the present forces on its plain sections, even though a lighter member attracts less."""
        for member in self.users[name]:
            given = self.structure.data.members[member]
            if member in found.members and given.haunches is None and isinstance(given.section, str):
                value = found.members[member].checks[0].value_of
                if max(value("NEd") / option.Np, value("MEd") / option.Mp) > _HOPELESS:
                    return True
        return False

    def _touch(self, name: str, other: str) -> bool:
        frame = self.structure.frame
        mine, theirs = (
            {node for index in map(frame.members.__getitem__, self.users[section])
             for node in (*frame.ends[index].tolist(), *(inner for _, inner in frame.inner_nodes.get(index, ())))}
            for section in (name, other)
        )  # fmt: skip
        return not mine.isdisjoint(theirs)

    def _weight(self, choice: Choice) -> float:
        """As a volume."""
        frame = self.structure.frame
        lengths = frame.properties["length"]
        return sum(
            option.A * lengths[frame.members[member]] for name, option in choice.items() for member in self.users[name]
        )

    def _utilisation(self, choice: Choice) -> float:
        if (movement := _greatest(self._movements(choice))) > 1:
            return movement
        found = self._design(choice)
        return math.inf if found is None or found.unchecked else found.utilisation

    def _passes(self, choice: Choice) -> bool:
        return self._utilisation(choice) <= 1

    def _movements(self, choice: Choice) -> Mapping[str, LimitCheck]:
        key = tuple(choice.values())
        if key not in self._limits:
            self._limits[key] = check_limits(self._with(choice)) if self.structure.data.limits else {}
        return self._limits[key]

    def _design(self, choice: Choice) -> Design | None:
        """None if the model cannot have these profiles."""
        key = tuple(choice.values())
        if key not in self._designs:
            try:
                structure, limits = self._with(choice), self._movements(choice)
                self._designs[key] = design_structure(structure, bool(structure.data.moving), limits, self._snaps)
            except ModelError:
                self._designs[key] = None
        return self._designs[key]

    def _with(self, choice: Choice, narrow: bool = True) -> Structure:
        structure, change = self.structure, msgspec.structs.replace
        sections = {name: change(structure.data.sections[name], profile=option.name) for name, option in choice.items()}
        data = change(structure.data, sections=structure.data.sections | sections)
        changed = replace(structure, data=data, frame=compile_frame(data))
        if not narrow:
            return changed
        lists = {name: tuple(names) for name, names in self.governing.items() if name in structure.envelopes}
        sets = {name: each for name, each in structure.sets.items() if name not in lists}
        return replace(changed, envelopes={**structure.envelopes, **lists}, sets=sets)


def _greatest(limits: Mapping[str, LimitCheck]) -> float:
    return max((limit.utilisation for limit in limits.values()), default=0.0)


def _excess(limits: Mapping[str, LimitCheck]) -> float:
    return sum(max(limit.utilisation - 1, 0.0) for limit in limits.values())


def _families(data: ModelData) -> dict[str, tuple[str, ...]]:
    for name in data.design.families:
        if name not in data.sections:
            raise unknown("design.families", "section", name, data.sections)
        if data.sections[name].profile is None:
            raise ModelError(f"design.families.{name}: this section names no profile. Give it one to start from.")
    if data.design.families:
        return {name: (texts,) if isinstance(texts, str) else texts for name, texts in data.design.families.items()}
    return {
        name: (family_of(section.profile, f"sections.{name}.profile"),)
        for name, section in data.sections.items()
        if section.profile
    }


def _options(data: ModelData, name: str, families: tuple[str, ...]) -> list[Option]:
    """From the lightest."""
    section, place, found = data.sections[name], f"design.families.{name}", set()
    for key in ("As", "Mp", "Np", "Iz", "It", "Iw"):
        if getattr(section, key) is not None:
            raise ModelError(
                f"sections.{name}.{key}: this holds for one profile alone. Remove it, to size the section."
            )
    for profile in (profile for family in families for profile in profiles_of(family, place)):
        trial = msgspec.structs.replace(data, sections={name: msgspec.structs.replace(section, profile=profile.name)})
        own, lateral = resolve_section(trial, name), lateral_section(trial, name)
        if lateral is not None and own.Mp and own.Np:
            found.add(Option(own.A, profile.name, float(lateral.I), float(lateral.Iz), own.Mp, own.Np))
    if not found:
        raise ModelError(f"{place}: there is no profile to choose from. Name a family, and give the material an fy.")
    return sorted(found)
