"""Putting finished files on disk, whole or not at all."""
