"""Collators inside other tools. Each module but `sqlite` and `postgresql` needs the extra of its name."""
