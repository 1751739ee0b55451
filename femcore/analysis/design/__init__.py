"""Member checks by EN 1993-1-1, limits on movement, and sizing. docs/halls/design.md has the method."""
