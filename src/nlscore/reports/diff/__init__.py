"""What changes in some values from one side to the next."""
