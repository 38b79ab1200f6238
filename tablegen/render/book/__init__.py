"""A book as chapters, and then as PDF, site and workbook."""
