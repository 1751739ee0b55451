"""femcore meets each published value, and the verification page shows what it finds today."""

import pytest

from docs.tools import verification
from tests.published import lateral

PROBLEMS = [problem for topic in verification.TOPICS for problem in verification.problems(topic)]
CURE = "run `python -m docs.tools verification`"

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.solve.__name__)
def test_the_printed_values_are_met(problem):
    assert problem.values
    for name, printed, found in problem.values:
        assert found == pytest.approx(float(printed), rel=problem.relative, abs=problem.absolute), name


def test_the_double_taper_is_on_the_safe_side():
    assert all(found < float(printed) for _, printed, found in lateral.double_taper.values)


def test_the_page_is_current():
    assert verification.PAGE.read_text(encoding="utf-8") == verification.page(), CURE
