"""Configs: their keys, and checking a TOML file against them."""
