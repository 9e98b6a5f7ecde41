"""Searching (UTS #10, section 11)."""
