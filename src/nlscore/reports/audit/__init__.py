"""What a move to another collation breaks or changes in a whole database."""
