"""Reading any table from a user's CSV or XLSX file: its cells, headings, numbers and units."""
