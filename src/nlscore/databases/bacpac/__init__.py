"""The ZIP files that SQL Server's tools export: a model in XML and, in a .bacpac, each table's rows."""
