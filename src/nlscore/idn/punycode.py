"""Punycode after a prefix (sections 3.1.5.4.4 and 3.1.5.4.5, RFC 3492)."""

from nlscore.idn.errors import IdnError

DOMAIN_PREFIX = "xn--"
LOCAL_PREFIX = "xl--"


def encoded(text: str, prefix: str) -> str:
    """Its time is quadratic, so callers bound the length first."""
    return text if text.isascii() else prefix + text.encode("punycode").decode("ascii")


def decoded(text: str, prefix: str) -> str:
    if not text.lower().startswith(prefix):
        return text
    body = text[len(prefix) :]
    # RFC 3492, section 6.2: a hyphen is a delimiter only after some text. Python's codec skips it anyway.
    if body.rfind("-") == 0:
        raise IdnError("punycode", text)
    try:
        return body.encode("ascii").decode("punycode")
    except UnicodeError as error:
        raise IdnError("punycode", text) from error
