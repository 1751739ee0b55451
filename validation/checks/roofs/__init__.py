"""Roof trusses, purlins, roofing and walls."""
