"""Collators inside other tools. Import the module for yours; all but `sqlite` need the extra of their name."""
