"""Every template, in second order with crossed rods, a crane and a lean: none is refused, and none is lopsided."""

from itertools import permutations

import numpy as np
import pytest

import femcore

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")

HALLS = [name for name in femcore.templates.NAMES if name != "runway"]  # a girder alone has no bay to brace
LOPSIDED = ("mono-pitch", "saw-tooth")
MIRRORED = {"fx": -1, "fy": 1, "mz": -1}


def braced_hall(template, seed):
    random = np.random.default_rng([seed, femcore.templates.NAMES.index(template)])
    options = {
        "eaves": round(random.uniform(7, 10), 1),
        "snow": random.uniform(0.4, 1.2),
        "wind": random.uniform(0.3, 1),
        "cp_inside": 0.2,  # one value halves the cases of wind
        "imposed": 0,
    }
    if template in ("crane-hall", "flat") or seed:
        options["crane"] = f"{random.choice([5, 10])}t"
    data = getattr(femcore.templates, template.replace("-", "_"))(**options).to_dict()
    columns = sorted(name for name in data["nodes"] if len(name) == 1 and f"{name}0" in data["nodes"])
    data["sections"]["rod"] = {"shape": "circle", "diameter": random.uniform(0.012, 0.03), "material": "S355"}
    for foot, head in (*permutations(columns[:2]), *permutations(columns[-2:])):
        rod = {"nodes": [f"{foot}0", head], "section": "rod", "type": "truss", "only": "tension"}
        data["members"][f"rod{foot}{head}"] = rod
    data["rules"] = {"gamma_g_favourable": 1.35, "serviceability": ["quasi-permanent"]}  # fewer combinations
    lean = {"type": "sway", "angle": random.uniform(0.003, 0.005)}
    data["cases"]["initial_lean"] = {"kind": "imperfection", "loads": [lean]}
    return femcore.Model.from_dict(data | {"analysis": {"order": 2}})


def check(template, seed):
    model = braced_hall(template, seed)
    results = femcore.solve(model)
    assert results.stability.factor > 1
    assert not [note for note in results.warnings if "small-rotation" in note]
    if template in LOPSIDED:
        return
    envelope, feet = results.envelopes["ULS"], sorted(model.supports, key=lambda node: model.nodes[node][0])
    for key, sign in MIRRORED.items():
        bounds = np.array([[peak.value for peak in envelope.reaction(foot, key)] for foot in feet])
        mirrored = np.sort(sign * bounds[::-1], axis=1)
        np.testing.assert_allclose(bounds, mirrored, rtol=0, atol=1e-4 * np.abs(bounds).max() + 1e-9)


@pytest.mark.parametrize("template", HALLS)
def test_a_sound_hall_is_solved_and_a_symmetric_one_stays_so(template):
    check(template, 0)
