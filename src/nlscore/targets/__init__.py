"""The orders that data moves to, which are not Windows'."""
