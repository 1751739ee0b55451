"""Large displacements: the equations of a structure in its deformed position, and Newton's method on them."""
