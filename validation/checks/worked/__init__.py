"""The books' worked examples, against their printed numbers."""
