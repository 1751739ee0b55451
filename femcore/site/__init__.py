"""Load cases derived from the site by EN 1991, with the steps that lead to each. All is in kN and m here."""
