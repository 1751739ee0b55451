"""Requests that would fill the memory or run for hours are refused first. Those on files are in tests/model."""

import subprocess
import sys
from pathlib import Path

import pytest

import femcore
from tests.schema_keys import stored_models
from tests.solver.helpers import beam, build, model, solve, uniform


def row(members, cases=1, combinations=0):
    nodes = {f"n{i}": [i, 0] for i in range(members + 1)}
    return model(nodes, {}, dict.fromkeys(nodes, "pinned")) | {
        "members": {f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "section": "s"} for i in range(members)},
        "cases": {f"q{i}": {"self_weight": True} for i in range(cases)},
        "combinations": {f"c{i}": {"q0": 1.5} for i in range(combinations)},
        "envelopes": {"all": ["q0"]},
    }


def train(wheels):
    crane = {"wheels": [{"offset": i / 100, "fy": -1} for i in range(wheels)]}
    return beam(20, "pinned", "roller", moving={"t": {"path": ["AB"], **crane, "second": crane | {"gap": 1}}})


def bedded(length, **tables):
    return beam(length, "pinned", "roller", [uniform(qy=-1)], {"foundation": 1e6}, **tables)


def restrained(**keys):
    section, restraint = {"Iz": 1e-5, "It": 1e-6, "Iw": 0}, {"member": "AB", **keys}
    return beam(6, "pinned", "roller", [uniform(qy=-1)], section=section, restraints={"r": restraint})


def with_kinds(cases):
    return row(1) | {"cases": {f"q{i}": {"self_weight": True, "kind": "imposed"} for i in range(cases)}}


def stored(name, table, entry, key, times):
    data = stored_models()[name]
    data[table][entry][key] *= times
    return data


REQUESTS = [
    ("1,020,000,000 stations", lambda: solve(row(100, 1, 100)).to_dict(100_000)),
    ("100,000,000 stations", lambda: solve(row(1000))["q0"].to_dict(100_000)),
    ("100,000,000 stations", lambda: solve(row(1000)).envelopes["all"].to_dict(100_000)),
    ("from 2 to 100,000", lambda: solve(row(1)).to_dict(10**12)),
    ("cases times nodes", lambda: solve(row(20_000, 20_000))),
    ("cases times combinations", lambda: solve(row(1, 20_000, 20_000))),
    ("cases times internal spans", lambda: solve(bedded(2e4, cases=row(1, 1000)["cases"]))),
    ("too short to resolve", lambda: solve(bedded(1e9))),
    ("20,000 wheels", lambda: solve(train(10_000))),
    ("from 1 to 1000", lambda: femcore.buckle(build(row(1)), "q0", 10**9)),
    ("from 1 to 1000", lambda: femcore.modes(build(row(1)), 10**9)),
    ("fill this computer's memory", lambda: femcore.sweep(build(row(1)), {"nodes.n1.x": [1]}, "weight", workers=10**5)),
    ("over 1000 restraints", lambda: femcore.buckle_out_of_plane(build(restrained(every=1e-6)), "q")),
    ("20,000 positions", lambda: femcore.buckle_out_of_plane(build(restrained(at=[3] * 20_000)), "q")),
    ("300 modes", lambda: solve(stored("arch", "cases", "shape", "loads", times=300))),
    ("3,000 values", lambda: solve(stored("site-given", "site", "wind", "inside", times=3000))),
    ("more combinations than the limit", lambda: solve(with_kinds(400))),
    ("cases with a kind", lambda: solve(with_kinds(5000))),
]


def refuse_under_caps():
    import resource

    solve(row(2)).to_dict()  # whatever must be compiled is compiled before the caps
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**30,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (int(sum(resource.getrusage(resource.RUSAGE_SELF)[:2])) + 20,) * 2)
    for cause, request in REQUESTS:
        with pytest.raises(femcore.ModelError, match=cause):
            request()


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are set the Linux way")
def test_huge_requests_are_refused_under_a_cap_on_memory_and_time():
    command = [sys.executable, "-c", "from tests.mutations.test_limits import refuse_under_caps; refuse_under_caps()"]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
