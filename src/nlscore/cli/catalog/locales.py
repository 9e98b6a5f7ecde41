import click

from nlscore.cli import output
from nlscore.cli.options import format_option, windows_option
from nlscore.collation import distinct_orders
from nlscore.collation.orders import choose_order, lacks_order
from nlscore.errors import unknown_name
from nlscore.locales import find_locale
from nlscore.profile import WindowsProfile


@click.command("locales")
@click.argument("prefix", default="")
@windows_option
@format_option()
def command(prefix: str, windows: str, output_format: str) -> None:
    """List the locales, with their order and code pages.

    PREFIX keeps the names that start with it. An order is named after one locale that has it.

    \b
    Examples:
      nlscore locales de
      nlscore locales --windows xp --format json
    """
    profile = WindowsProfile(windows)
    layers = profile.table.layers()
    default, *others = distinct_orders(profile)
    orders = dict.fromkeys(default, "default") | {name: group[0] for group in others for name in group}
    locales = [
        find_locale(name, also=orders)
        for name in sorted(orders, key=str.lower)
        if name.lower().replace("_", "-").startswith(prefix.lower().replace("_", "-"))
    ]
    if not locales:
        raise unknown_name("locale", prefix, orders)
    rows = [
        {
            "name": locale.name,
            "lcid": locale.lcid,
            "order": orders[locale.name],
            "order_missing": lacks_order(profile, locale, choose_order(layers, locale)),
            "ansi_codepage": locale.ansi_codepage,
            "oem_codepage": locale.oem_codepage,
        }
        for locale in locales
    ]
    if output_format == "json":
        output.print_json(rows)
        return
    cells = (
        [
            row["name"] or '""',
            f"{row['lcid']:#06x}" if row["lcid"] else "",
            f"{row['order']}{' (the stand-in lacks its own)' if row['order_missing'] else ''}",
            row["ansi_codepage"] or "",
            row["oem_codepage"] or "",
        ]
        for row in rows
    )
    output.print_table(["Locale", "LCID", "Order", "ANSI", "OEM"], cells)
