"""Pickles of the first release name this module."""

from nlscore.sqlserver.binary import BinaryCollator

__all__ = ["BinaryCollator"]
