"""Results for people: tables, one scene and its back ends, and the report."""
