"""What may be wrong for the values in hand."""
