"""The behaviour of all elements of a mesh, as `records.FORM` describes it."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Records, blank
from femcore.kernels import records as r
from femcore.kernels.elements.beam_column import condense_beam_columns
from femcore.kernels.elements.march import condense_by_marching, trace
from femcore.kernels.elements.prismatic import condense_prismatic
from femcore.kernels.records import Response
from femcore.kernels.tables import RIGID, traits
from femcore.structure.structure import Loads
from femcore.system.mesh import Mesh

NO_EFFECTS = np.zeros(0, r.EFFECTS)
FORCE_ROWS, ALL_ROWS = r.M + 1, len(r.QUANTITIES)


class Elements(NamedTuple):
    """`geometry` is the mesh's, with the joints as the solver is to see them.

    `stand_in` is what the rigid parts would do if they were elastic. It decides how they share a force that
    statics alone does not, and is None where nothing is rigid.
    """

    geometry: Records
    response: Response
    stand_in: Response | None


def condense(mesh: Mesh, loads: Loads, effects: Records = NO_EFFECTS) -> Elements:
    """With a set of `effects` for each case, as `Loads.combined` makes them, each case gets a `form` of its own."""
    frame = mesh.frame
    response = _respond(mesh, loads, effects, stand_in=False)
    if not (frame.links or traits(frame.properties, frame.geometry, loads.table) & RIGID):
        return Elements(mesh.geometry, response, None)
    if len(response.form) > len(mesh.ends):  # such cases go on from a solved state: the stand-in needs no loads
        loads, effects = loads.nothing(0), NO_EFFECTS
    stand_in = _respond(mesh, loads, effects, stand_in=True)
    return Elements(_add_links(mesh, response, stand_in) if frame.links else mesh.geometry, response, stand_in)


def trace_members(
    mesh: Mesh, loads: Loads, effects: Records, states: Records, rows: int = ALL_ROWS, member: int | None = None
) -> Floats:
    """The polynomials (cases, pieces, rows, terms) of the results along all members, or along one alone."""
    frame, spans, pieces, on_members = mesh.frame, mesh.spans, mesh.pieces, loads.on_members
    plain = not (len(effects) or len(pieces.shapes) or frame.cables or frame.properties["ground"].any())
    out = np.zeros((loads.cases, len(pieces.table), rows, r.PLAIN_TERMS if plain else r.TERMS))
    if member is not None:
        spans = spans._replace(properties=spans.properties[member : member + 1], of_member=spans.of_member[member:])
        on_members = on_members._replace(of_member=on_members.of_member[member:])
    trace(spans, pieces, effects, on_members, states, out)
    return out


def _respond(mesh: Mesh, loads: Loads, effects: Records, stand_in: bool) -> Response:
    """Each kernel takes the members that it can, the fastest first."""
    spans, count, has_effects = mesh.spans, len(mesh.ends), len(effects) > 0
    sets = len(effects) // len(mesh.pieces.table) if has_effects else 1
    response = Response(blank(r.FORM, sets * count), blank(r.LOADING, count, len(loads.nodal)))
    pending, on_members = np.zeros(len(spans.properties), np.int64), loads.on_members
    if not condense_prismatic(spans, on_members, stand_in, has_effects, pending, response):
        return response
    if stand_in or condense_beam_columns(spans, mesh.pieces, effects, on_members, pending, response):
        condense_by_marching(spans, mesh.pieces, effects, on_members, stand_in, pending, response)
    return response


def _add_links(mesh: Mesh, response: Response, stand_in: Response) -> Records:
    """A link's springs are its flexibility and its ties are rigid. A free direction is a released joint."""
    first, properties = len(mesh.member_of), mesh.frame.properties
    geometry = mesh.geometry.copy()
    stiffness = geometry["joint"][first:, 1]
    axial = float(np.median(properties["axial"] * properties["length"]))
    tied = typical = np.array([axial, axial, 1e3 * axial / np.median(properties["length"]) ** 2])
    if mesh.frame.has_ties_among_rigid_members:  # far stiffer than any of them, so that `sharing` needs few passes
        rigid = stand_in.form["flexibility"][:first].diagonal(axis1=1, axis2=2)
        least = np.minimum(np.where(rigid > 0, rigid, np.inf).min(axis=0), typical)
        tied = 1e-3 * np.array([least[:2].min(), least[:2].min(), least[2]])
    free, diagonal = stiffness == 0, np.arange(3)
    flexibility = response.form.reshape(-1, len(geometry))["flexibility"]
    flexibility[:, first:, diagonal, diagonal] = np.where(free, typical, 1 / (stiffness + free))
    stand_in.form["flexibility"][first:, diagonal, diagonal] = tied * np.isinf(stiffness)
    stiffness[~free] = np.inf
    return geometry
