"""Collation element tables, and the properties of characters."""
