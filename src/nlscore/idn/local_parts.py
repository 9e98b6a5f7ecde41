"""The part of an email address before the `@` (sections 3.1.5.4.1 and 3.1.5.4.2)."""

from nlscore.idn import punycode
from nlscore.idn.errors import IdnError
from nlscore.idn.flags import IdnFlags
from nlscore.idn.mapper import Mapper
from nlscore.idn.punycode import LOCAL_PREFIX

_LONGEST = 255


def to_ascii(part: str, mapper: Mapper, flags: int) -> str:
    if not part:
        raise IdnError("empty-local-part", part)
    if "\0" in part:
        raise IdnError("control", part, "\0")
    form = mapper.composed(part)
    if len(form) > _LONGEST or len(form := punycode.encoded(form, LOCAL_PREFIX)) > _LONGEST:
        raise IdnError("local-part-length", part)
    return form


def to_unicode(part: str, mapper: Mapper, flags: int) -> str:
    """`part` is ASCII."""
    if flags & IdnFlags.RAW_PUNYCODE:
        return punycode.decoded(part, LOCAL_PREFIX)
    to_ascii(part, mapper, flags)
    meaning = punycode.decoded(part, LOCAL_PREFIX)
    if not meaning or to_ascii(meaning, mapper, flags).lower() != part.lower():
        raise IdnError("round-trip", part)
    return meaning
