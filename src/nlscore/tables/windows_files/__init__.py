"""Readers of the binary files of a Windows installation."""
