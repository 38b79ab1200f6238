"""A schedule of joints with its loads. Start at `read.py`, which lists the steps."""
