"""The designs' reports, the seismic book, and a schedule's workbook."""
