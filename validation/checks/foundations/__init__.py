"""Column bases, footings and beams on the ground."""
