"""Solves a model in a peer on ever finer meshes, and sets the answers beside femcore's."""

import importlib
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from types import ModuleType

import numpy as np

import femcore
from femcore.errors import listing
from femcore.exchange.extras import MissingExtraError
from validation.model_check.proof.geometry import Array
from validation.peers import sampling
from validation.peers.coverage import BeyondPeerError
from validation.peers.loading import Loading, State, load_on, with_second_order
from validation.peers.mesh import Mesh
from validation.peers.verdict import Agreement, SecondOpinion

PEERS = {"opensees": ("OpenSeesPy", "openseespy"), "pynite": ("PyNite", "PyNiteFEA")}
_STATIC, _EIGEN, _UNITERATED = 1e-4, 1e-3, 1e-2  # the tolerances
_PIECES = (2, 4, 8, 16, 32, 64, 128)
_HERTZ = "in Hz"
_MOST_COMBINATIONS = 8
_INNER_STATION = 0.4  # no halving gives 0.5 from here, where two diagonals cross and PyNite would join them


def second_opinion(model: "femcore.Model", against: str = "opensees") -> SecondOpinion:
    """Compare the model's forces and displacements with those of "opensees" or "pynite", and with the former its
    critical factor and frequencies too. A part that the peer cannot represent raises `ModelError`."""
    peer = _adapter(against)
    with warnings.catch_warnings(action="ignore", category=femcore.FemcoreWarning):
        try:
            return _opinion(model, peer)
        except BeyondPeerError as error:
            raise BeyondPeerError(
                f"the model for {peer.NAME} cannot represent {error}. Take that out, or check without this program."
            ) from None


def _adapter(against: str) -> ModuleType:
    if against not in PEERS:
        raise femcore.ModelError(f"against: give one of {listing(PEERS)}, not '{against}'.")
    try:
        return importlib.import_module(f"validation.peers.{against}")
    except (ImportError, RuntimeError) as error:  # OpenSeesPy raises the latter when BLAS or LAPACK is missing
        name, package = PEERS[against]
        raise MissingExtraError(f"{name} does not load ({error}). Run `pip install {package}`.") from None


def _opinion(model: "femcore.Model", peer: ModuleType) -> SecondOpinion:
    coarse = Mesh(model, stations=[_INNER_STATION])
    results = femcore.solve(model)
    notes: list[str] = []
    factors = _chosen(model, results, coarse, peer, notes)
    ours = np.array([sampling.ours(coarse, results[name]) for name in factors])
    scales = np.array([sampling.scales(coarse, values) for values in ours])[:, None]
    start = time.process_time()
    again = femcore.solve(model.copy())  # timed only now that the kernels are loaded
    _ = [again[name].end_forces for name in factors]
    our_seconds, runs = time.process_time() - start, []

    def statics(pieces: int) -> tuple[Mesh, Array]:
        mesh = Mesh(model, pieces if coarse.frame.second_order else 1, pieces, [_INNER_STATION])
        loadings, states, seconds = _solved(peer, mesh, factors)
        runs.append((mesh, loadings, seconds))
        return mesh, np.array([sampling.theirs(mesh, loadings[name], states[name]) for name in factors])

    tolerance = _STATIC
    if coarse.frame.second_order and not peer.ITERATES_AXIAL_FORCES:
        tolerance = _UNITERATED
        notes.append(
            f"{peer.NAME}'s P-Delta keeps the axial forces of first order, so it is held to {tolerance:.0%} only, "
            "and may differ by more near buckling."
        )
    theirs, change = _settled(statics, scales, min(tolerance, 1e-3), peer.MOST_ELEMENTS)
    agreements = list(_static_agreements(coarse, list(factors), ours, theirs, scales, change, tolerance))
    analyses: dict[str, Callable[..., list[Agreement]]] = {
        "critical factor": _critical_factor,
        "frequencies": _frequencies,
    }
    if not hasattr(peer, "frequencies"):
        analyses = {}
        notes.append(f"Not compared: the frequencies and the critical factor, which are not asked of {peer.NAME}.")
    for what, compare in analyses.items():
        try:
            if coarse.frame.one_way.any() or coarse.frame.lifts.any():
                raise BeyondPeerError("one-way parts in it")
            agreements += compare(model, peer, results, factors)
        except BeyondPeerError as error:
            notes.append(f"Not compared: the {what}, since the model for {peer.NAME} cannot represent {error}.")
        except femcore.FemcoreError as error:
            notes.append(f"Not compared: the {what}. femcore says: {error}")
    mesh, loadings, their_seconds = runs[-1]
    script = peer.script(mesh, loadings)
    return SecondOpinion(
        peer.NAME, list(factors), agreements, notes, len(mesh.elements), our_seconds, their_seconds, script
    )


def _chosen(
    model: "femcore.Model", results: "femcore.Results", mesh: Mesh, peer: ModuleType, notes: list[str]
) -> dict[str, Mapping[str, float]]:
    """The factors of every case, and of some combinations from first to last."""
    combinations = [name for name in results if name not in model.cases]
    picks = np.linspace(0, len(combinations) - 1, min(len(combinations), _MOST_COMBINATIONS)).round().astype(int)
    if len(picks) < len(combinations):
        notes.append(f"Of {len(combinations):,} combinations, {len(picks)} are compared, evenly spread.")
    if model.moving:
        notes.append(f"Not compared: the wheel trains {listing(model.moving)}.")
    wanted: dict[str, Mapping[str, float]] = {name: {name: 1.0} for name in model.cases if name in results}
    wanted |= {combinations[pick]: model.combinations[combinations[pick]] for pick in picks}
    peer.script(mesh, {})  # refuses a structure that is beyond the peer
    for name in list(wanted):
        try:
            peer.script(mesh, {name: load_on(mesh, wanted[name])})
        except BeyondPeerError as error:
            notes.append(f"Not compared: '{name}', since the model for {peer.NAME} cannot represent {error}.")
            del wanted[name]
    if not wanted:
        raise femcore.ModelError(" ".join(["there is no case that both programs can solve. Add one.", *notes]))
    return wanted


def _solved(
    peer: ModuleType, mesh: Mesh, factors: Mapping[str, Mapping[str, float]]
) -> tuple[dict[str, Loading], dict[str, State], float]:
    """The loads as the peer last had them, its states, and the time of one solution of them all."""
    given = {name: load_on(mesh, each) for name, each in factors.items()}
    start, loadings = time.process_time(), dict(given)
    states = peer.solve(mesh, given)
    seconds = time.process_time() - start
    pending = [
        name for name, each in given.items() if mesh.frame.second_order and (each.tilt.any() or each.locked.any())
    ]
    for _ in range(50):
        following = {name: with_second_order(mesh, given[name], loadings[name], states[name]) for name in pending}
        pending = [
            name
            for name, each in following.items()
            if abs(each.nodal - loadings[name].nodal).max() > 1e-5 * abs(each.restrained - given[name].restrained).max()
        ]
        if not pending:
            break
        loadings |= {name: following[name] for name in pending}
        states |= peer.solve(mesh, {name: loadings[name] for name in pending})
    return loadings, states, seconds


def _settled(
    solve: Callable[[int], tuple[Mesh, Array]], scales: Array, tolerance: float, most_elements: int
) -> tuple[Array, Array]:
    """The values on an endlessly fine mesh, and their last change as a share of `scales`.

    The error falls with the square of the elements' length, so each two meshes give an estimate (Richardson).
    """
    mesh, values = solve(_PIECES[0])
    estimate, best = values, None
    for pieces in _PIECES[1:]:
        coarser, before = mesh, values
        try:
            mesh, values = solve(pieces)
        except (femcore.ConvergenceError, BeyondPeerError):  # by its round-off, or by the mesh's size
            if best is None:
                raise
            break
        if len(mesh.elements) == len(coarser.elements):  # its elements are exact
            return values, np.zeros_like(values)
        following = values + (values - before) / 3
        estimate, change = following, abs(following - estimate) / scales
        if best is None or np.nanmax(change) < np.nanmax(best[1]):
            best = estimate, change
        elif pieces > 16:  # the peer's round-off has overtaken the mesh's error
            break
        if np.nanmax(change) <= tolerance or len(mesh.elements) > most_elements:
            break
    assert best is not None
    return best


def _static_agreements(
    mesh: Mesh, names: list[str], ours: Array, theirs: Array, scales: Array, change: Array, tolerance: float
) -> Iterator[Agreement]:
    gaps, places = abs(ours - theirs) / scales, sampling.places(mesh)
    for column, quantity in enumerate(sampling.QUANTITIES):
        if np.isnan(theirs[..., column]).all():
            continue
        result, station = np.unravel_index(np.nanargmax(gaps[..., column]), gaps.shape[:2])
        (member, s), worst = places[station], (result, station, column)
        place = f"{names[result]}: {mesh.frame.names[member]} at {s:.4g}"
        numbers = ours[worst], theirs[worst], gaps[worst], np.nanmax(change[..., column]), tolerance
        yield Agreement(quantity, place, *map(float, numbers))


def _critical_factor(
    model: "femcore.Model", peer: ModuleType, results: "femcore.Results", factors: Mapping[str, Mapping[str, float]]
) -> list[Agreement]:
    """Under the compared load with the most compression."""
    coarse = Mesh(model)
    names = [name for name, each in factors.items() if not load_on(coarse, each).locked.any()]
    if not names:
        raise BeyondPeerError("a temperature or misfit in it")
    name = min(names, key=lambda name: np.minimum(results[name].end_forces[:, ::3], 0).sum())
    ours = np.array(femcore.buckle(model, name, count=1).to_dict()["factors"][:1])
    if not ours.size:
        raise femcore.ModelError(f"nothing buckles under '{name}'.")
    # Raised to about the critical load, or the change of the peer's matrix would be lost in its round-off.
    scale = float(ours[0])
    raised = {case: scale * factor for case, factor in factors[name].items()}
    return _eigenvalues(
        model, ["critical factor"], name, ours, lambda mesh: [scale * peer.critical_factor(mesh, load_on(mesh, raised))]
    )


def _frequencies(model: "femcore.Model", peer: ModuleType, *_: object) -> list[Agreement]:
    ours = np.array(femcore.modes(model, count=3).to_dict()["frequencies"])
    names = [f"frequency {number}" for number in range(1, len(ours) + 1)]
    return _eigenvalues(model, names, _HERTZ, ours, lambda mesh: peer.frequencies(mesh, len(ours)))


def _eigenvalues(
    model: "femcore.Model", names: list[str], place: str, ours: Array, find: Callable[[Mesh], list[float]]
) -> list[Agreement]:
    def solve(pieces: int) -> tuple[Mesh, Array]:
        mesh = Mesh(model, pieces, pieces, whole_bars=place != _HERTZ)
        return mesh, np.array(find(mesh))

    theirs, change = _settled(solve, ours, 5 * _EIGEN, 400)  # an estimate is ten times better than its change
    rows = zip(names, ours.tolist(), theirs.tolist(), abs(theirs / ours - 1).tolist(), change.tolist(), strict=True)
    return [Agreement(name, place, a, b, gap, last, _EIGEN) for name, a, b, gap, last in rows]
