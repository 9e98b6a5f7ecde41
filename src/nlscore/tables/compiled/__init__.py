"""The compiled form of each table: packing it, and loading one part at a time."""
