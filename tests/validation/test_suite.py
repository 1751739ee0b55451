"""The whole suite. Each check is measured once; the tests on it share that measurement."""

import functools
import inspect
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import classical
from validation import Printed
from validation.engine.check import EXACT
from validation.engine.discovery import suite
from validation.engine.findings import NOISE, install_command
from validation.engine.measure import Measurement, available, judge, measure
from validation.report.errata import MINOR, errata
from validation.report.manual import excerpts
from validation.report.wording import Result, by_name, printed_of

DOCS = Path(__file__).parents[2] / "docs" / "reference"
CLASSICAL = str(Path(classical.__file__).parent)
MARGIN = 0.02  # of the width allowed: how far outside, or inside, a disturbed result is put
SLACK = 0.1  # of the largest error: how far a band may reach beyond what is measured

pytestmark = pytest.mark.filterwarnings("ignore::femcore.errors.FemcoreWarning")


@pytest.fixture(scope="module", params=suite(), ids=lambda entry: entry.check.id)
def entry(request):
    if not available(request.param.check):
        pytest.skip(install_command(request.param.check))
    return request.param


@pytest.fixture(scope="module")
def found(entry):
    return measure(entry.check)


@pytest.fixture(scope="module")
def outcome(entry, found):
    return judge(entry.check, found)


def test_passes(entry, outcome):
    check = entry.check
    assert outcome.passed, "\n".join(outcome.faults[:5])
    assert check.title and check.source and (check.twin_text or check.twin is None)
    assert not check.band or check.reason, "say what the approximation neglects"
    if check.kind == "exact" and check.ranges:
        assert outcome.samples >= 50


def test_an_erratum_is_classed_as_its_size_allows(entry, outcome):
    for found in errata([Result(entry, outcome)]):
        nature, is_small = found.erratum.nature, found.size < MINOR
        assert nature, found.erratum.place
        assert nature != "error" or not is_small, found.erratum.place
        assert nature != "minor" or is_small or found.erratum.remark, f"say why {found.erratum.place} decides nothing"


def test_can_fail(entry, found):
    """Each named result, put just outside what is allowed on either side, is a fault; just inside, it is none."""
    check = entry.check
    sample = found.samples[0]
    for name, side, label, reference, size, (low, high) in allowances(check, sample):
        # An example has dozens of results: judging each one alone keeps this from growing with their square.
        alone = replace(check, printed=only(name, check.printed), errata=())
        sides = {"formula": only(name, sample.formula), "twin": only(name, sample.twin)}
        step = MARGIN * (high - low)
        for error, red in ((low - step, True), (low + step, False), (high - step, False), (high + step, True)):
            values = sides[side][name].copy()
            values[-1] = reference + error * size  # of an array, one element is enough
            disturbed = replace(sample, **sides | {side: {name: values}})
            faults = judge(alone, Measurement((disturbed,))).faults
            assert any(fault.startswith(f"{label} is ") for fault in faults) == red, (label, error)
    for index, erratum in enumerate(check.errata):
        evidence = found.evidence[index]
        allowed = erratum.tolerance * (abs(evidence.independent) or abs(evidence.text))
        for change in ({"corrected": evidence.independent + 1.05 * allowed}, {"text": evidence.corrected}):
            altered = (*found.evidence[:index], replace(evidence, **change), *found.evidence[index + 1 :])
            faults = judge(check, Measurement(found.samples[:1], evidence=altered)).faults
            assert any(f"erratum at {erratum.place}" in fault for fault in faults), change


def test_a_band_is_little_wider_than_the_error_measured(outcome):
    """If a band has to reach further than this, the corner that needs it belongs in `edges`."""
    for name, group in by_name([c for c in outcome.comparisons if c.basis == "band"]).items():
        least, greatest = min(c.error for c in group), max(c.error for c in group)
        slack = SLACK * max(-least, greatest) + NOISE
        low, high = group[0].allowed
        assert least - low <= slack and high - greatest <= slack, f"{name} measures {least:.4g} to {greatest:.4g}"


def test_a_band_is_measured_against_the_result_itself(entry, found):
    """A scale above the twin's own peak would make the error look smaller than it is."""
    check = entry.check
    for name in found.samples[0].twin if check.band and check.scale else ():
        if not isinstance(check.band, dict) or name in check.band:
            scales = [check.scale(**sample.parameters) for sample in found.samples]
            floors = [scale.get(name, 0.0) if isinstance(scale, dict) else scale for scale in scales]
            assert np.median(floors) <= np.median([np.abs(sample.twin[name]).max() for sample in found.samples]), name


def test_a_wider_tolerance_is_needed(entry, outcome):
    check = entry.check
    if check.tolerance > EXACT:
        assert max(abs(c.error) for c in outcome.comparisons if c.basis == "tolerance") > check.tolerance / 2
    shared = defaultdict(list)
    for c in outcome.comparisons:
        if c.basis == "printed" and (printed := printed_of(check, c)).within:
            shared[printed.within, printed.reason].append((abs(c.formula - c.reference), Printed(printed.text)))
    for (within, reason), group in shared.items():
        assert any(difference > plain.allowance for difference, plain in group), f"not needed: {reason}"
        assert max(difference for difference, _ in group) > within / 3, f"too wide: {reason}"


def only(name, named):
    return {name: named[name]} if name in named else {}


def allowances(check, sample):
    """What the check promises for each result, worked out from its statement and not by the engine."""
    scale = check.scale(**sample.parameters) if check.scale else 0.0
    for name in sample.formula.keys() & sample.twin.keys():
        twin = sample.twin[name]
        size = max(np.abs(twin).max(), scale.get(name, 0.0) if isinstance(scale, dict) else scale) or 1.0
        band = check.band.get(name) if isinstance(check.band, dict) else check.band
        limits = band or (-check.tolerance, check.tolerance)
        yield name, "formula", name, twin[-1], -size if twin[-1] < 0 else size, limits
    for name, given in check.printed.items():
        printed = given if isinstance(given, Printed) else Printed(given)
        value = float(printed.text)
        limit = printed.allowance + 1e-9 * (abs(value) or 1.0)
        yield name, "formula" if name in sample.formula else "twin", f"{name} (printed)", value, 1.0, (-limit, limit)


def test_formula_and_twin_are_independent(entry, found):
    check = entry.check
    missing = {inspect.unwrap(function).__code__: function.__name__ for function in check.functions}
    forget_cached_results()
    for sample in found.samples:  # one is enough, unless a parameter chooses the function
        called = calls(check.formula, sample.parameters)
        missing = {code: name for code, name in missing.items() if code not in called}
        if not missing:
            break
    for erratum in check.errata if missing else ():  # its evidence, too, holds a function against the twin
        called = calls(erratum.evidence, {})
        missing = {code: name for code, name in missing.items() if code not in called}
    assert not missing, f"the formula never calls {sorted(missing.values())}"
    if check.twin:
        forget_cached_results()
        coarsest = {check.refine[0]: check.refine[1][0]} if check.refine else {}
        called = calls(check.twin, {**found.samples[0].parameters, **coarsest})
        assert not [code.co_name for code in called if code.co_filename.startswith(CLASSICAL)]


def calls(function, arguments):
    seen = set()
    before = sys.gettrace()
    sys.settrace(lambda frame, event, argument: seen.add(frame.f_code))
    try:
        function(**arguments)
    finally:
        sys.settrace(before)
    return seen


@functools.cache
def caches():
    modules = [module for name, module in sys.modules.items() if name.startswith(("validation.checks.", "classical."))]
    return [value for module in modules for value in vars(module).values() if hasattr(value, "cache_clear")]


def forget_cached_results():
    """A cached helper would hide what it called."""
    for cached in caches():
        cached.cache_clear()


def test_docs_are_current(entry, outcome):
    for path, text in excerpts(Result(entry, outcome)):
        current = (DOCS / path).is_file() and f"{text}\n" in (DOCS / path).read_text(encoding="utf-8")
        assert current, f"run `crosscheck docs docs/reference`; {path} lacks:\n{text}"
