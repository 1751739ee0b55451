"""The stiffness models and helpers that several checks share. No check lives here."""
