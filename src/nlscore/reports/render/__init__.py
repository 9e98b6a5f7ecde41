"""Reports as text, CSV, JSON and HTML."""
