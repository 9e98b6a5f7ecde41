"""CSV and TSV, with whatever delimiter."""
