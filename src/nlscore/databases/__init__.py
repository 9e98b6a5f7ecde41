"""A database's schema and its rows, from a .bacpac or through SQLAlchemy."""
