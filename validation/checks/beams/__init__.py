"""Beams, their end fixity and their reinforcement."""
