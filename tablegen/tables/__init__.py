"""Sweeps of the methods over a book's parts, and the pandas frames that result."""
