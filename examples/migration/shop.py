"""Makes a small shop's database. SQL Server accepts every row, and the marked ones are faults elsewhere.

Usage: python examples/migration/shop.py [FILE]
"""

import sys
from datetime import date
from decimal import Decimal
from uuid import UUID

from bacpac_writer import Column, ForeignKey, Key, Table, write

COUNTRIES = Table(
    "Countries",
    [Column("Code", "char(3)", null=False), Column("Name", "nvarchar(40)", null=False)],
    [("DE", "Germany"), ("NL", "Netherlands"), ("SE", "Sweden"), ("US", "United States")],
    [Key("PK_Countries", ["Code"], "primary")],
)

CUSTOMERS = Table(
    "Customers",
    [
        Column("Id", "int", null=False),
        Column("Email", "varchar(80)", null=False),
        Column("Surname", "nvarchar(40)"),
        Column("City", "nvarchar(40)"),
        Column("Country", "char(3)"),
        Column("Card", "varchar(12)"),
        Column("Greeting", "computed"),
    ],
    [
        (1, "ann@example.com", "Berg", "Gießen", "DE", "C-100"),
        (2, "ZOE@EXAMPLE.COM", "O'Neil", "Boston", "US", None),
        (3, "li@example.com", "Olsen", "Giessen", "DE", "C-101"),  # the same city as in row 1
        (4, "max@example.com", "de Vries", "Utrecht", "NL", None),
        (5, "jo@example.com", "Öberg", None, "SE", "C-102"),
    ],
    [
        Key("PK_Customers", ["Id"], "primary"),
        Key("UQ_Customers_Email", ["Email"]),
        Key("IX_Customers_Card", ["Card"], "index", {"FilterPredicate": "([Card] IS NOT NULL)"}),
    ],
    [ForeignKey("FK_Customers_Countries", ["Country"], "Countries", ["Code"])],
)

COUPONS = Table(
    "Coupons",
    [
        Column("Code", "nvarchar(12)", null=False, properties={"Collation": "Latin1_General_100_CS_AS"}),
        Column("Percent", "tinyint", null=False),
    ],
    [("SPRING", 10), ("xk4p", 5), ("XK4P", 50)],  # the last two collide where case is ignored
    [Key("PK_Coupons", ["Code"], "primary")],
)

ORDERS = Table(
    "Orders",
    [
        Column("Id", "int", null=False),
        Column("Email", "varchar(80)", null=False),
        Column("Placed", "date", null=False),
        Column("Total", "money", null=False),
        Column("Token", "uniqueidentifier", null=False),
    ],
    [
        (1001, "ann@example.com", date(2024, 3, 1), Decimal("19.90"), UUID(int=1 << 120)),
        (1002, "zoe@example.com", date(2024, 3, 2), Decimal("5.00"), UUID(int=2)),  # in another case
        (1003, "li@example.com ", date(2024, 3, 2), Decimal("120.50"), UUID(int=3)),  # with a space
        (1004, "jo@example.com", date(2024, 3, 5), Decimal("42.00"), UUID(int=4)),
    ],
    [Key("PK_Orders", ["Id"], "primary")],
    [ForeignKey("FK_Orders_Customers", ["Email"], "Customers", ["Email"])],
)

TABLES = [COUNTRIES, COUPONS, CUSTOMERS, ORDERS]

if __name__ == "__main__":
    write(sys.argv[1] if sys.argv[1:] else "shop.bacpac", TABLES)
