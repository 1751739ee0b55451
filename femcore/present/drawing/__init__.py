"""Pictures. Each is built once as a `Scene`, which matplotlib, SVG and DXF then draw alike."""
