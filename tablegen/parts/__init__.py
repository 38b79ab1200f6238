"""What a joint is made of: sections, bolts, steel, the connection and its detailing rules."""
