"""What one member does: its flexibility, its response to loads, and its internal-force functions."""
