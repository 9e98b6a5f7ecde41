"""One reader for each text format in which tables are published."""
