"""Knees, joint panels, gussets and bearings."""
