"""Holding, grouping and ranking millions of values in a few dozen bytes each."""
