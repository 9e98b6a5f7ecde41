"""The numbers that stand for a page of the machine's locale."""

from nlscore.errors import UnsupportedError

CP_ACP, CP_OEMCP, CP_MACCP, CP_THREAD_ACP = range(4)
SYSTEM_PAGES = {CP_ACP: "ANSI", CP_OEMCP: "OEM", CP_MACCP: "Mac", CP_THREAD_ACP: "ANSI"}

# LOCALE_IDEFAULTMACCODEPAGE, by ANSI page and language. It does not follow from the ANSI page alone,
# so a language that is not listed is refused.
_MAC_PAGES = {
    (874, 10021): "th",
    (932, 10001): "ja",
    (936, 10008): "zh",
    (949, 10003): "ko",
    (950, 10002): "zh",
    (1250, 10029): "cs hu pl ro sk sl sq",
    (1250, 10082): "hr",
    (1251, 10007): "az be bg ky mk mn ru sr tt uz",
    (1251, 10017): "uk",
    (1252, 10000): "af ca cy da de en es fi fr ga gl id it lb ms nb nl nn no pt rm se sv sw",
    (1252, 10079): "fo is",
    (1253, 10006): "el",
    (1254, 10081): "az tr",
    (1255, 10005): "he",
    (1256, 10004): "ar fa ur",
    (1257, 10029): "et lt lv",
    (1258, 10000): "vi",
}
# Regions that came later, some of them with no Mac page.
_MAC_UNKNOWN = {
    "ca-AD",
    "ca-FR",
    "ca-IT",
    "da-GL",
    "ro-MD",
    "ru-BY",
    "ru-KG",
    "ru-KZ",
    "ru-MD",
    "ru-UA",
    "ur-IN",
}


def locale_page(number: int, locale: str | int | None) -> int:
    """The page that one of `SYSTEM_PAGES` means in a locale."""
    from nlscore.locales import find_locale

    kind = SYSTEM_PAGES[number]
    if number == CP_THREAD_ACP:
        raise UnsupportedError(
            "CP_THREAD_ACP (3) is the ANSI page of the calling thread's locale, which depends on the machine "
            "and the program; ask for ansi, and name that locale"
        )
    if locale is None:
        raise UnsupportedError(f"the {kind} code page depends on the locale; name one, such as en-US")
    found = find_locale(locale)
    page = found.oem_codepage if number == CP_OEMCP else found.ansi_codepage
    if page is None:
        raise UnsupportedError(f"the locale {found.name} is Unicode-only, and has no {kind} code page")
    return _mac_page(found.name, page) if number == CP_MACCP else page


def _mac_page(locale: str, ansi_page: int) -> int:
    language = locale.partition("-")[0] or "en"  # The invariant locale has the pages of English.
    for (ansi, mac), languages in _MAC_PAGES.items():
        if ansi == ansi_page and language in languages.split() and locale not in _MAC_UNKNOWN:
            return mac
    raise UnsupportedError(f"the Mac code page of {locale} is not known; give its number, such as 10000")
