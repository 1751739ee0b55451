"""Files for other programs: CSV, XLSX, pandas and DXF."""
