"""A running database, through SQLAlchemy."""
