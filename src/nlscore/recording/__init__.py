"""Asking a real Windows, and checking what it said."""
