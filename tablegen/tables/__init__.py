"""A book's plan, its sweep, and the frames that it prints."""
