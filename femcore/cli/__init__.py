"""The `femcore` command."""

from collections.abc import Sequence

from femcore.cli.program import Program

__all__ = ["main"]

_COMMANDS = {
    "new": ("new", "write a hall's model from its dimensions"),
    "examples": ("examples", "list the examples, or write one to a file"),
    "edit": ("edit", "draw a model and see its results, in the browser"),
    "solve": ("solve", "find reactions, forces, displacements and envelopes"),
    "report": ("report", "write the whole calculation as one HTML page"),
    "plot": ("plot", "draw the structure, its loads or its results"),
    "buckle": ("buckle", "find buckling factors and buckling lengths"),
    "buckle-out-of-plane": ("buckle_out_of_plane", "find the factors at which the frame bends sideways and twists"),
    "design": ("design", "check the steel members by EN 1993-1-1, or size them"),
    "modes": ("modes", "find natural frequencies and participating masses"),
    "collapse": ("collapse", "find the plastic collapse factor and its hinges"),
    "limit-load": ("limit_load", "follow the load path to the first limit point or bifurcation"),
    "influence": ("influence", "find an influence line"),
    "sweep": ("sweep", "solve many variants of a model"),
    "import-dxf": ("import_dxf", "write a model from a drawing of lines and arcs"),
    "import-saf": ("import_saf", "write a model from one frame of a SAF workbook"),
    "export-saf": ("export_saf", "write a model and its results as a SAF workbook"),
    "schema": ("schema", "print the JSON Schema of the model file"),
}
_STATUSES = "Exit status: 0 done, 1 a check fails, 2 bad input, 3 a mechanism, instability or no convergence."


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    return Program("femcore", "Plane frames, with one exact element a member.", _STATUSES, __name__, _COMMANDS).main(
        argv
    )
