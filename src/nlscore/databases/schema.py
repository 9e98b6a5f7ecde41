"""What a database declares, as far as text and keys go."""

from attrs import frozen

TableName = tuple[str, str]
"""A schema, which is empty in SQLite, and a name."""

SQL_SERVER, POSTGRESQL, SQLITE = "mssql", "postgresql", "sqlite"
NARROW_TYPES = frozenset({"char", "varchar", "text"})
"""Those that SQL Server stores in a code page."""
TEXT_TYPES = NARROW_TYPES | {"nchar", "nvarchar", "ntext"}
VARIANT = "each value of a sql_variant has a type and a collation of its own"


def label_of(table: TableName) -> str:
    """`dbo.Orders`."""
    return ".".join(filter(None, table))


@frozen
class Column:
    """`type` is a built-in type's name in lower case, and one of `TEXT_TYPES` for any kind of text.

    `length` is None where it is `max` or does not apply. `collation` is the name of a side, such as
    `Latin1_General_CI_AS` or `postgresql:C`, or None where the catalogue names none for this column.
    `unchecked` says why its values cannot be judged, if they cannot.
    """

    name: str
    type: str
    length: int | None = None
    nullable: bool = True
    collation: str | None = None
    unchecked: str | None = None

    @property
    def is_text(self) -> bool:
        return self.type in TEXT_TYPES

    @property
    def padded(self) -> bool:
        """Whether the type fills its values up with spaces."""
        return self.type in ("char", "nchar")


@frozen
class Key:
    """A primary key, a unique constraint or a unique index.

    It leaves out the rows with a null in any of `not_null`. `nulls_equal` says whether a null collides with
    a null. It is not `enforced` if the source has it disabled.
    """

    name: str
    columns: tuple[str, ...]
    primary: bool = False
    not_null: tuple[str, ...] = ()
    nulls_equal: bool = True
    enforced: bool = True
    unchecked: str | None = None


@frozen
class ForeignKey:
    """It is not `enforced` if the source has it disabled, or has not checked every row against it."""

    name: str
    columns: tuple[str, ...]
    parent: TableName
    parent_columns: tuple[str, ...]
    enforced: bool = True


@frozen
class Table:
    """`unchecked` says why its rows cannot be read, where that is known beforehand.

    `checks` names the CHECK constraints that have a text in them.
    """

    schema: str
    name: str
    columns: tuple[Column, ...]
    keys: tuple[Key, ...] = ()
    foreign_keys: tuple[ForeignKey, ...] = ()
    unchecked: str | None = None
    checks: tuple[str, ...] = ()

    @property
    def full_name(self) -> TableName:
        return self.schema, self.name

    @property
    def label(self) -> str:
        return label_of(self.full_name)

    @property
    def primary_key(self) -> tuple[str, ...]:
        """Its columns, or none."""
        return next((key.columns for key in self.keys if key.primary), ())

    def column(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)


@frozen
class Schema:
    """`dialect` is SQLAlchemy's name for the product. `collation` is the side of columns by default."""

    tables: tuple[Table, ...]
    dialect: str = SQL_SERVER
    collation: str | None = None


def named(name: str | None, kind: str, columns: tuple[str, ...]) -> str:
    """A constraint's name, or else one such as `UNIQUE (a, b)`."""
    return name or f"{kind} ({', '.join(columns)})"
