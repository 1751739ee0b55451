"""The editor in the browser. The page holds the model's text; the server edits, solves and draws it."""
