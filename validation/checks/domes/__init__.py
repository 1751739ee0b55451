"""Domes, vaults and space trusses."""
