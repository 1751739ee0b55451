import math
import subprocess
import sys

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from femcore.errors import ModelError
from femcore.model import dimensions as d
from femcore.model.quantities import quantity
from femcore.model.schema import Units
from femcore.model.units import METRES, NEWTONS

G, KIP, FOOT, INCH = 9.80665, 4.4482216152605, 0.3048, 0.0254


@pytest.mark.parametrize(
    ("text", "kind", "in_kn_and_m"),
    [
        ("1,5 m", d.Length, 1.5),
        ("0,125 m", d.Length, 0.125),
        ("1234,567 mm", d.Length, 1.234567),
        ("1.607 t", d.Force, 1.607 * G),
        ("1,234.5 kN", d.Force, 1234.5),
        ("1.234,5 kN", d.Force, 1234.5),
        ("1,234,567 N", d.Force, 1234.567),
        ("210\u202f000 MPa", d.Stress, 2.1e8),
        ("210’000 N/mm²", d.Stress, 2.1e8),
        ("2,1·10⁵ N/mm2", d.Stress, 2.1e8),
        ("210GPa", d.Stress, 2.1e8),
        (" 210000 mpa ", d.Stress, 2.1e8),
        ("2100 kg/cm²", d.Stress, 2100 * G * 10),
        ("29000 ksi", d.Stress, 29000 * KIP / INCH**2),
        ("−7,5 kN/m", d.LineLoad, -7.5),
        ("– 7.5 KN / M", d.LineLoad, -7.5),
        ("5 kN m⁻¹", d.LineLoad, 5),
        ("0.76 t/m", d.LineLoad, 0.76 * G),
        ("2 klf", d.LineLoad, 2 * KIP / FOOT),
        ("30000 cm4", d.Inertia, 3e-4),
        ("30000 cm⁴", d.Inertia, 3e-4),
        ("3e8 mm**4", d.Inertia, 3e-4),
        ("5 kNm", d.Moment, 5),
        ("5 Nm", d.Moment, 0.005),
        ("5 MNm", d.Moment, 5000),
        ("5 kN·cm", d.Moment, 0.05),
        ("5 mt", d.Moment, 5 * G),
        ("5 Mpm", d.Moment, 5 * G),
        ("5 kip-ft", d.Moment, 5 * KIP * FOOT),
        ("5 in.", d.Length, 5 * INCH),
        ("3/4 in", d.Length, 0.75 * INCH),
        ("20'", d.Length, 20 * FOOT),
        ("2 yard", d.Length, 6 * FOOT),
        ("7850 kg/m3", d.UnitWeight, 7.85 * G),
        ("2.5 t", d.Mass, 2.5),
        ("2500 kg", d.Mass, 2.5),
        ("2.5 t·s²/m", d.Mass, 2.5 * G),
        ("1 slug", d.Mass, KIP / 1000 / FOOT),
        ("5 kNm/rad", d.RotationalSpring, 5),
        ("5 kNm/°", d.RotationalSpring, 5 * 180 / math.pi),
        ("5 kN/(m·mm)", d.GroundModulus, 5000),
        ("30 °C", d.Temperature, 30),
        ("54 °F", d.Temperature, 30),
        ("12e-6 1/K", d.Expansion, 12e-6),
        ("6.5e-6/°F", d.Expansion, 11.7e-6),
        ("1/200", d.Radians, 0.005),
        ("5 mrad", d.Radians, 0.005),
        ("90°", d.Radians, math.pi / 2),
        ("1 rad", d.Degrees, 180 / math.pi),
        ("30", d.Degrees, 30),
        ("135 %", d.Factor, 1.35),
    ],
)
def test_values_as_engineers_write_them(text, kind, in_kn_and_m):
    assert quantity(text, kind, Units(), "x") == pytest.approx(in_kn_and_m, rel=1e-13)


def test_values_arrive_in_the_models_units():
    assert quantity("210 GPa", d.Stress, Units("N", "mm"), "x") == 210_000
    assert quantity("100 cm2", d.Area, Units(), "x") == 0.01
    assert quantity("2 t", d.Force, Units("t", "m"), "x") == 2
    assert quantity("2 t", d.Mass, Units("t", "m"), "x") == pytest.approx(2 / G)
    assert quantity("2 t", d.Mass, Units("N", "mm"), "x") == 2


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("210,000 MPa", d.Stress, "ambiguous.*210000 or 210.000"),
        ("5 ton", d.Force, "ambiguous"),
        ("5 mN", d.Force, "ambiguous"),
        ("5 mPa", d.Stress, "ambiguous"),
        ("1.2.3 m", d.Length, "out of place"),
        ("9**9**9 m", d.Length, "arithmetic"),
        ("9 m**9**9**9", d.Length, "arithmetic"),
        ("2 + 3 m", d.Length, "arithmetic"),
        ("1 1/2 in", d.Length, "one number"),
        ("10 ft 6 in", d.Length, "one number"),
        ("10² m", d.Length, "one number"),
        ("1½ in", d.Length, "decimal point"),
        ("3 pi m", d.Length, "unknown unit 'pi'"),
        ("__import__('os')", d.Length, "not a number"),
        ("210 kN", d.Stress, "wrong kind"),
        ("5 kN", d.Mass, "wrong kind"),
        ("5 kN/m2", d.LineLoad, "wrong kind"),
        ("nan", d.Length, "not a number"),
        ("1e999999999 m", d.Length, "too large"),
        ("-5 cm2", d.Area, "above zero"),
        ("5" * 200, d.Length, "longer than"),
    ],
)
def test_doubtful_values_are_refused_and_quoted(text, kind, words):
    with pytest.raises(ModelError, match=f"^here: .*{words}") as refusal:
        quantity(text, kind, Units(), "here")
    assert text[:40] in str(refusal.value)


def test_own_units_agree_with_pint_and_its_quantities_are_read():
    registry = pint.UnitRegistry()
    forces = {"kg": "kgf", "kp": "kgf", "t": "tf", "Mp": "tf", "lb": "lbf"}
    for symbol, size in NEWTONS.items():
        assert registry.Quantity(1, forces.get(symbol, symbol)).m_as("N") == pytest.approx(float(size), rel=1e-14)
    for symbol, size in METRES.items():
        assert registry.Quantity(1, symbol).m_as("m") == pytest.approx(float(size), rel=1e-14)
    assert quantity(registry.Quantity(21, "kN/cm**2"), d.Stress, Units(), "x") == 210_000
    assert quantity(registry.Quantity(2, "kip*ft"), d.Moment, Units(), "x") == pytest.approx(2 * KIP * FOOT)


def test_plain_units_do_not_load_pint():
    code = (
        "import sys; from femcore.model.parsing import parse_model\n"
        "parse_model({'units': {'force': 'KIP'}, 'nodes': {'A': ['1 ft', 0]}, 'members': {}, 'sections': {}})\n"
        "sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


PIECES = [*"0123456789.,-−+eE*^/()' ²⁻°%·", "kN", "m", "cm", "t", "Pa", "K", "rad", "**", "in", "s", "dB", "inf", "_"]
KINDS = st.sampled_from([d.Length, d.Stress, d.Mass, d.Factor, d.Degrees, d.Expansion, d.RotationalSpring])
TEXTS = st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=10).map("".join)


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(["", "1", "2.5 ", "1e30 "]), TEXTS, KINDS)
def test_any_text_gives_a_finite_number_or_a_model_error(number, text, kind):
    try:
        assert math.isfinite(quantity(number + text, kind, Units(), "x"))
    except ModelError as error:
        assert str(error).startswith("x: ")
