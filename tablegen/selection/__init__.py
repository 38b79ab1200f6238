"""Choosing connections for loads, and what must then be ordered."""
