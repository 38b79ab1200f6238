"""A user's catalogue of sections."""
