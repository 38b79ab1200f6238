"""Drawings of joints and frames, and the files to cut plates from."""
