"""Masts, pylons and cables."""
