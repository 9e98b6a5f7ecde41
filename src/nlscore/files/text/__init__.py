"""Text files: their encodings, and lines, CSV and JSON Lines."""
