"""Frames, arches and rings."""
