"""Large displacements: geometrically exact members, the load path, and its limits."""
