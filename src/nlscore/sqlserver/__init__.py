"""SQL Server's collations."""
