"""Table files: reading their text, the compiled form, and the store of installed ones."""
