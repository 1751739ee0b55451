"""A model from one plane of a SAF workbook."""

import os
import warnings
from typing import Any, NamedTuple

from femcore.builder import Model
from femcore.errors import FemcoreWarning, ModelError
from femcore.exchange.saf.combinations import read_combinations
from femcore.exchange.saf.comparison import Difference, compare
from femcore.exchange.saf.connections import connect
from femcore.exchange.saf.frame import Frame
from femcore.exchange.saf.loads import read_cases
from femcore.exchange.saf.notes import Notes
from femcore.exchange.saf.remainder import linked_nodes, read_remainder, restore
from femcore.exchange.saf.sheets import Workbook, folded, read_workbook
from femcore.exchange.saf.space import Space, View
from femcore.present.text import counted

__all__ = ["import_saf"]


class Imported(NamedTuple):
    model: Model
    found: str  # the plane, the axes and the size
    notes: list[str]
    differences: list[Difference]


def import_saf(path: str | os.PathLike[str], *, plane: str | None = None) -> Model:
    """The frame in one plane of a SAF workbook, such as "y=5", in kN and m. A file with one plane needs none.

    Whatever was left out or assumed is a `FemcoreWarning`.
    """
    imported = read_frame(path, plane, with_results=False)
    for note in imported.notes:
        warnings.warn(note, FemcoreWarning, stacklevel=2)
    return imported.model


def list_frames(path: str | os.PathLike[str]) -> dict[str, list[str]]:
    """The members in each plane that holds a frame."""
    try:
        return {str(plane): members for plane, members in Space(read_workbook(path)).frames().items()}
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None


def read_frame(path: str | os.PathLike[str], plane: str | None, with_results: bool = True) -> Imported:
    try:
        book, notes = read_workbook(path), Notes()
        space, remainder = Space(book), read_remainder(book)
        view = space.view(plane)
        varied = {keys[1] for _, keys, _ in remainder if keys[::2] == ("members", "section")}
        frame = Frame(book, space, view, notes, varied)
        for node in linked_nodes(remainder) & space.nodes.keys():
            frame.add_node(node)
        supports, cases = connect(frame), read_cases(frame)
        combinations, envelopes = read_combinations(book, notes)
        data: dict[str, Any] = {
            "title": book.settings.text("Name"),
            "materials": frame.sections.materials,
            "sections": frame.sections.entries,
            "nodes": frame.nodes,
            "members": frame.members,
            "supports": supports,
            "cases": cases,
            "combinations": combinations,
            "envelopes": envelopes,
        }
        for _, keys, value in remainder:
            frame.sections.use_those_in(value, keys)
        restore(data, remainder, notes)
        model = Model.from_dict(data)
        differences = compare(frame, model, envelopes) if with_results else []
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None
    if not supports:
        notes.add("No support lies in this plane. Add [supports] for what holds the frame.")
    _name_unread(book, notes)
    # Lost loads come first, since they make a frame look safer than it is.
    sentences = sorted(notes.sentences(), key=lambda sentence: "LEFT OUT" not in sentence)
    return Imported(model, _found(frame, view), sentences, differences)


def _name_unread(book: Workbook, notes: Notes) -> None:
    book.rows("ResultInternalForce1D")
    for title, count in book.unread().items():
        if "action" in folded(title) or "moment" in folded(title):
            notes.add(f"LOADS LEFT OUT: the sheet {title} ({counted(count, 'row')}), whose loads may reach the frame.")
        else:
            notes.add(f"Left out: the sheet {title} ({counted(count, 'row')}).")


def _found(frame: Frame, view: View) -> str:
    points = [view.flat(frame.space.nodes[name]) for name in frame.nodes if name in frame.space.nodes]
    width, height = (max(each) - min(each) for each in ([z.real for z in points], [z.imag for z in points]))
    up = f"{'-' * bool(view.up.sum() < 0)}{'XYZ'[frame.space.vertical]}"
    return (
        f"The frame in {view.plane} is {width:.5g} m wide and {height:.5g} m high; "
        f"x is the file's {'XYZ'[view.right.argmax()]}, and y its {up}."
    )
