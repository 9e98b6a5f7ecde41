"""Text that comes in pieces: streams, error handlers and Python's codec protocol."""
