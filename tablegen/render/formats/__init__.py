"""PDF, XLSX, CSV and SVG. Nothing here knows of steel."""
