"""The rows that run beside a peer in this process."""

import importlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import product
from types import ModuleType

from benchmarks import workloads
from benchmarks.adapters import ours
from benchmarks.answers import Answer, Reading, Run, difference, shortfall
from benchmarks.outcome import Line
from benchmarks.timing import race, within

PACKAGES = {"OpenSeesPy": "openseespy", "anaStruct": "anastruct", "PyNite": "PyNiteFEA", "PyCBA": "pycba"}
_ADAPTERS = {"OpenSeesPy": "opensees", "anaStruct": "anastruct", "PyNite": "pynite", "PyCBA": "pycba"}
_ROUND_OFF = 1e-7  # the peers do not refine their solutions
_ANASTRUCT_ERROR = 1e-5  # it finds fixed-end forces with stiff springs in place of clamps
_MESH_ERROR = 1e-3
_GRID_ERROR = 0.02  # of a wheel that stops 5 cm short of a peak or a jump
_SLOW_PEERS_UP_TO = 1_000  # unknowns; beyond, they get one run with a time limit
_FRAME_TARGETS = {1_000: (4, 10), 10_000: (5, 10), 100_000: (6, 10)}
_HAUNCH_STEPS, _STEPPED_ERROR = 4, 5e-3  # prismatic elements for a haunch in OpenSeesPy, and how near they come

Settings = Mapping[str, Run]  # the ways to run a peer, by a description


def adapter(peer: str) -> ModuleType | None:
    try:
        return importlib.import_module(f"benchmarks.adapters.{_ADAPTERS[peer]}")
    except (ImportError, RuntimeError):  # OpenSeesPy raises the latter when a system library is missing
        return None


def contest(line: Line, our_run: Run, settings: Callable[[ModuleType], Settings]) -> Line:
    """Time us beside the fastest of the peer's settings that agree with us, or else beside the nearest."""
    module = adapter(line.peer)
    if module is None:
        libraries = "; apt-get install libblas3 liblapack3 libopenblas0-pthread" * (line.peer == "OpenSeesPy")
        return replace(line, note=f"skipped: pip install {PACKAGES[line.peer]}{libraries}")
    answer, runs = our_run()(), settings(module)
    gaps = {name: _gap(answer, run) for name, run in runs.items()}
    names = [name for name, gap in gaps.items() if gap <= line.tolerance] or [min(gaps, key=gaps.__getitem__)]
    trials = race({name: runs[name] for name in names}, budget=1.5, fewest=1) if len(names) > 1 else {names[0]: 0.0}
    best = min(trials, key=trials.__getitem__)
    times = race({"ours": our_run, "theirs": runs[best]})
    return replace(line, ours=times["ours"], theirs=times["theirs"], difference=gaps[best], note=best)


def _gap(answer: Answer, run: Run) -> float:
    try:
        return difference(answer, run()())
    except RuntimeError:  # this setting found no solution
        return float("inf")


def beside_opensees(
    title: str, workload: workloads.Workload, least: float | None = None, aim: float | None = None, steps: int = 1
) -> Line:
    def settings(module: ModuleType) -> Settings:
        solvers = module.solvers(3 * len(workload["nodes"]))
        return {", ".join(solver): partial(module.linear, workload, solver, steps) for solver in solvers}

    line = Line(title, "OpenSeesPy", at_least=least, aim=aim, tolerance=_STEPPED_ERROR if steps > 1 else _ROUND_OFF)
    return contest(line, partial(ours.linear, workload), settings)


def _pynite_settings(solve: Callable[..., Reading], workload: workloads.Workload) -> Settings:
    return {name: partial(solve, workload, name == "sparse") for name in ("sparse", "dense")}


def _slow_peers(title: str, workload: workloads.Workload, least: float | None = None) -> Iterator[Line]:
    run, line = partial(ours.linear, workload), Line(title, tolerance=_ROUND_OFF)
    yield contest(
        replace(line, peer="anaStruct", at_least=least, tolerance=_ANASTRUCT_ERROR),
        run,
        lambda module: {"": partial(module.linear, workload)},
    )
    yield contest(replace(line, peer="PyNite"), run, lambda module: _pynite_settings(module.linear, workload))


def _slow_peers_once(title: str, workload: workloads.Workload, patience: float) -> Iterator[Line]:
    run = partial(ours.linear, workload)
    answer, our_time = run()(), race({"ours": run}, budget=1.0)["ours"]
    for peer, tolerance in (("anaStruct", _ANASTRUCT_ERROR), ("PyNite", _ROUND_OFF)):
        if module := adapter(peer):
            options = (True, module.calls_for(workload)) if peer == "PyNite" else ()
            line = Line(title, peer, our_time, tolerance=tolerance, note=f"does not finish in {patience:g} s and 8 GB")
            if found := within(patience, partial(module.linear, workload, *options)):
                line = replace(line, theirs=found[0], difference=difference(answer, found[1]), note="one run")
            yield line


def haunched_gable() -> Iterator[Line]:
    yield beside_opensees("haunched gable, one case", workloads.haunched_gable(), 0.5, 1, _HAUNCH_STEPS)


def haunched_batch(count: int = 5000) -> Iterator[Line]:
    title = f"{count:,} variants of the haunched gable"
    line = Line(title, "OpenSeesPy", at_least=30, aim=200, tolerance=_STEPPED_ERROR)
    yield _variants(line, workloads.haunched_gable(), workloads.ridge_variants(count), 10, _HAUNCH_STEPS)


def haunched_hall(count: int = 2000) -> Iterator[Line]:
    """The peer's mesh and settings are chosen on a part of the combinations."""
    workload, trial = workloads.haunched_hall(count), workloads.haunched_hall(min(count, 40))

    def settings(module: ModuleType) -> Settings:
        def on(model: workloads.Workload, pieces: int, solver: tuple[str, str], algorithm: str) -> Run:
            return partial(module.envelope_at_ends, model, pieces, solver, algorithm, _HAUNCH_STEPS)

        answer = ours.envelope_at_ends(trial)()
        fine = (n for n in range(1, 65) if _gap(answer, on(trial, n, ("BandSPD", "RCM"), "Newton")) <= _STEPPED_ERROR)
        pieces = next(fine, 64)
        ways = {f"{', '.join(s)}, {name}": (s, name) for s in module.solvers(200) for name in module.ALGORITHMS}
        runs = {name: on(trial, pieces, *way) for name, way in ways.items()}
        times = race({name: run for name, run in runs.items() if _gap(answer, run) <= _STEPPED_ERROR} or runs, 1.5, 1)
        best = min(times, key=times.__getitem__)
        return {f"{pieces} elements a member besides its haunch, {best}": on(workload, pieces, *ways[best])}

    title = f"3 haunched bays, envelope of {count:,} second-order combinations"
    line = Line(title, "OpenSeesPy", at_least=5, aim=30, tolerance=_STEPPED_ERROR)
    yield contest(line, partial(ours.envelope_at_ends, workload), settings)


def portal() -> Iterator[Line]:
    workload, title = workloads.portal(), "3-bay portal, one case"
    yield beside_opensees(title, workload, least=0.5, aim=1)
    yield from _slow_peers(title, workload, least=10)


def frame(unknowns: int, patience: float) -> Iterator[Line]:
    (bays, storeys), (least, aim) = workloads.FRAMES[unknowns], _FRAME_TARGETS[unknowns]
    workload, title = workloads.frame(bays, storeys), f"frame {bays} × {storeys}, {unknowns:,} unknowns"
    yield beside_opensees(title, workload, least, aim)
    if unknowns <= _SLOW_PEERS_UP_TO:
        yield from _slow_peers(title, workload)
    elif patience:
        yield from _slow_peers_once(title, workload, patience)


def envelope() -> Iterator[Line]:
    workload = workloads.portal_with_combinations()
    line = Line("portal, 7 cases, envelope of 100 combinations", "PyNite", at_least=500, aim=2000, tolerance=_ROUND_OFF)
    yield contest(line, partial(ours.envelope, workload), lambda module: _pynite_settings(module.envelope, workload))


def batch(count: int = 100_000) -> Iterator[Line]:
    line = Line(f"{count:,} variants of the portal", "OpenSeesPy", at_least=25, aim=100, tolerance=_ROUND_OFF)
    yield _variants(line, workloads.portal(), workloads.portal_variants(count), 50, 1)


def _variants(line: Line, workload: workloads.Workload, variants: workloads.Variants, every: int, steps: int) -> Line:
    """The peer's loop takes the same time for each variant, so it is timed on a part of them."""
    some = {key: values[::every] for key, values in variants.items()}
    line = contest(
        line,
        partial(ours.batch, workload, variants, every),
        lambda module: {", ".join(s): partial(module.loop, workload, some, s, steps) for s in module.solvers(12)},
    )
    if line.theirs is None:
        return line
    return replace(line, theirs=line.theirs * every, note=f"{line.note}; {every} × its time for every {every}th")


def wheel_train(step: float = 0.05) -> Iterator[Line]:
    workload = workloads.runway()
    run = partial(ours.wheel_train, workload)
    line = Line("six 10 m spans under four wheels", "PyCBA", at_least=100, tolerance=_GRID_ERROR)
    line = contest(line, run, lambda module: {f"{100 * step:g} cm steps": partial(module.wheel_train, workload, step)})
    if module := adapter("PyCBA"):
        below = shortfall(run()(), module.wheel_train(workload, step)())
        if below <= _ROUND_OFF:
            line = replace(line, note=f"{line.note}; ours enclose its extremes")
        else:
            line = replace(line, difference=below, tolerance=_ROUND_OFF, note="our extremes fall short of its")
    yield line


def second_order(most_pieces: int = 64) -> Iterator[Line]:
    workload = workloads.second_order_hall()
    run = partial(ours.combinations, workload)

    def settings(module: ModuleType) -> Settings:
        answer, meshed = run()(), partial(module.second_order, workload)
        for pieces in range(1, most_pieces + 1):
            if _gap(answer, partial(meshed, pieces, ("BandSPD", "RCM"), "Newton")) <= _MESH_ERROR:
                break
        return {
            f"{pieces} elements a member, {', '.join(solver)}, {algorithm}": partial(meshed, pieces, solver, algorithm)
            for solver in module.solvers(30 * pieces)
            for algorithm in module.ALGORITHMS
        }

    line = Line("3-bay hall, 50 second-order combinations", "OpenSeesPy", at_least=5, tolerance=_MESH_ERROR)
    yield contest(line, run, settings)


def lees_frame() -> Iterator[Line]:
    """The peer is told which node to move, and gets the coarsest mesh and the best of several steps that agree."""
    workload = workloads.lees_frame()
    run = partial(ours.limit_load, workload)

    def settings(module: ModuleType) -> Settings:
        from benchmarks.adapters.corotational import limit_load

        answer, solvers = run()(), [("BandGeneral", "RCM"), ("ProfileSPD", "RCM")]
        fine = (
            n for n in range(2, 65) if _gap(answer, partial(limit_load, workload, n, solvers[0], "P", 1)) <= _MESH_ERROR
        )
        pieces = next(fine, 64)
        return {
            f"{pieces} elements a member, steps of {step}, {', '.join(solver)}": partial(
                limit_load, workload, pieces, solver, "P", step
            )
            for solver in solvers
            for step in (1, 2, 4, 8)
        }

    yield contest(Line("Lee's frame, limit load", "OpenSeesPy", at_least=3, tolerance=_MESH_ERROR), run, settings)


def large_hall(count: int = 50) -> Iterator[Line]:
    workload = workloads.haunched_hall(count) | {"analysis": {"order": 3}}
    run = partial(ours.combinations, workload)

    def settings(module: ModuleType) -> Settings:
        from benchmarks.adapters.corotational import displacements

        answer, meshes = run()(), sorted(product((2, 3, 4, 6, 8, 12, 16, 24), (4, 8, 12, 16, 24, 32)), key=sum)
        trials = {mesh: partial(displacements, workload, *mesh) for mesh in meshes}
        fine = (m for m in meshes if _gap(answer, partial(trials[m], ("BandSPD", "RCM"), "Newton")) <= _MESH_ERROR)
        mesh = next(fine, meshes[-1])
        return {
            f"{mesh[0]} elements a member, {max(mesh)} a haunch, {system}, {algorithm}": partial(
                trials[mesh], (system, "RCM"), algorithm
            )
            for system in ("BandSPD", "ProfileSPD")
            for algorithm in module.ALGORITHMS
        }

    title = f"3 haunched bays, {count} combinations with large displacements"
    yield contest(Line(title, "OpenSeesPy", at_least=3, tolerance=_MESH_ERROR), run, settings)


def proof() -> Iterator[Line]:
    from benchmarks.proof import measure

    times, title = measure(), "`crosscheck model`, 10,000 unknowns"
    yield Line(title, "our solve", times["proof"], times["solve"], 20, yardstick=True, note="the proof passes")
