"""Configs and users' spreadsheets, read into checked values."""
