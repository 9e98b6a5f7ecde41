"""Reports in columns of a fixed width, as SSMS, sqlcmd, psql and PowerShell's Format-Table print them."""
