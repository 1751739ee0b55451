"""Removes entries from a model's plain data, with all that cannot stand without them."""

from typing import Any

from femcore.editor.source import Plain, entries
from femcore.errors import listing
from femcore.model import editing
from femcore.model.parameters import Address, dotted

_PAIRS = ("nodes", "rails", "spread", "section")  # lists that cannot do without one of their names


def delete(data: Plain, selection: list[tuple[str, str]]) -> str:
    """With all that cannot stand without them, and the nodes that are left bare."""
    joined, gone = _joined_nodes(data), list[Address]()
    for table, name in selection:
        remove(data, (table, name), gone)
    for name in sorted(joined - _joined_nodes(data)):
        if isinstance(entries(data, "nodes").get(name), list):
            remove(data, ("nodes", name), gone)
    asked = {(table, name) for table, name in selection}
    return also_removed([address for address in gone if address not in asked])


def also_removed(gone: list[Address]) -> str:
    return f"Also removed: {listing(map(dotted, gone))}." if gone else ""


def _joined_nodes(data: Plain) -> set[str]:
    joining = [*entries(data, "members").values(), *entries(data, "links").values()]
    return {node for entry in joining for node in entry.get("nodes", ())}


def remove(data: Plain, address: Address, gone: list[Address]) -> None:
    table, name = str(address[0]), str(address[1])
    if len(address) == 2 and name not in entries(data, table):
        return
    holder: Any = data
    for step in address[:-1]:
        holder = holder[step]
    del holder[address[-1]]
    gone.append(address)
    while len(address) == 2 and table in editing.REFERENCES and (uses := editing.places_using(data, table, name)):
        use = uses[0]
        names: Any = data
        for step in use[:-1]:
            names = names[step]
        if isinstance(names, list) and len(names) > 1 and use[-2] not in _PAIRS:
            names.remove(name)
        else:
            depth = 4 if use[0] == "cases" else 3 if use[:2] == ("site", "cranes") else 2
            remove(data, use[:depth], gone)
