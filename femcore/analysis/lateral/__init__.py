"""Buckling out of the plane, by finite elements with warping. docs/halls/out-of-plane.md has the theory."""
