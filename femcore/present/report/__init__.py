"""The calculation as one self-contained HTML page."""
