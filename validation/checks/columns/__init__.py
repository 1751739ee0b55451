"""Columns, and buckling in and out of the plane."""
