"""Second-order theory and its screening, for eight combinations at a time: one in each lane of an octet."""
