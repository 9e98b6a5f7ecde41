"""What every kind of code page provides, and the kinds that a table or a formula defines."""
