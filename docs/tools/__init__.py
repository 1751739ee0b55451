"""What makes the manual's pictures and its verification page. `python -m docs.tools` runs all of it."""
