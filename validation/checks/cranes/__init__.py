"""Crane runways, their bracing and their buffers."""
