"""Checks of what the proof leaves open: what is read off the results, and the analyses beyond `solve`."""

from validation.model_check.further.checker import Further, check_further

__all__ = ["Further", "check_further"]
