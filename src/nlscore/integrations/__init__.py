"""Collators inside other tools. Each module but `sqlite` needs the extra of its name."""
