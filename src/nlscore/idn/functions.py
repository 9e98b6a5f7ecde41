"""The three functions of section 3.1.5.4."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

from nlscore import limits
from nlscore._support.utf16 import from_units
from nlscore.errors import LimitError, PluginError, UnsupportedError
from nlscore.hooks.answers import IdnStandard
from nlscore.hooks.registry import Registry, registry
from nlscore.hooks.rules import Rules
from nlscore.idn import domains, local_parts
from nlscore.idn.errors import IdnError
from nlscore.idn.flags import IdnFlags
from nlscore.idn.mapper import Mapper
from nlscore.idn.nameprep import Nameprep
from nlscore.idn.uts46 import Uts46
from nlscore.profile import WindowsProfile

_Conversion: TypeAlias = Callable[[str, Mapper, int], str]


def idn_to_ascii(text: str, profile: WindowsProfile | str, flags: int = 0) -> str:
    """As IdnToAscii: `Bücher.de` gives `xn--bcher-kva.de`.

    A name that is all ASCII keeps its case. Any other is mapped as a whole, its ASCII labels too.
    """
    mapper = _checked_mapper(text, profile, flags)
    return _by_parts(
        text if text.isprintable() else from_units(text),
        local_parts.to_ascii,
        domains.to_ascii,
        mapper,
        flags,
    )


def idn_to_unicode(text: str, profile: WindowsProfile | str, flags: int = 0) -> str:
    """As IdnToUnicode: `xn--bcher-kva.de` gives `bücher.de`.

    The result must encode to the input again, so `xn--fa-hia.de` (`faß.de`) is refused.
    """
    mapper = _checked_mapper(text, profile, flags)
    if not text.isascii():
        label = next(label for label in text.split(".") if not label.isascii())
        raise IdnError("not-ascii", label, next(character for character in label if not character.isascii()))
    if not text:
        raise IdnError("empty-label", text)
    return _by_parts(text, local_parts.to_unicode, domains.to_unicode, mapper, flags)


def idn_to_nameprep(text: str, profile: WindowsProfile | str, flags: int = 0) -> str:
    """As IdnToNameprepUnicode, which encodes and decodes again: `Bücher.de` gives `bücher.de`."""
    return idn_to_unicode(idn_to_ascii(text, profile, flags), profile, flags)


def _by_parts(text: str, local: _Conversion, domain: _Conversion, mapper: Mapper, flags: int) -> str:
    if not (flags and flags & IdnFlags.EMAIL_ADDRESS):
        return domain(text, mapper, flags)
    if "@" not in text:
        return local(text, mapper, flags)
    # A quoted local part may hold an @ of its own.
    part, _, name = text.rpartition("@")
    return f"{local(part, mapper, flags)}@{domain(name, mapper, flags)}"


def check_support(profile: WindowsProfile, flags: int) -> None:
    rules = profile.rules.idn_rules
    if rules.standard is IdnStandard.NONE:
        raise UnsupportedError(f"this release has no IDN: {profile.title} cannot convert domain names")
    if refused := operator.index(flags) and flags & ~rules.flags:
        known = [name for name, flag in IdnFlags.__members__.items() if refused & flag.value]
        raise UnsupportedError(
            f"{profile.title} lacks the IDN flags {refused:#x} {', '.join(known)}".rstrip()
        )


@lru_cache(maxsize=32)
def _named_profile(release: str, _plugins: Registry) -> WindowsProfile:
    """A new profile looks on disk for its sort table, which is slow and plays no part here."""
    return WindowsProfile(release)


def _checked_mapper(text: str, profile: WindowsProfile | str, flags: int) -> Mapper:
    if not isinstance(profile, WindowsProfile):
        profile = _named_profile(profile, registry())
    check_support(profile, flags)
    if not isinstance(text, str):
        raise TypeError(f"expected str, not {type(text).__name__}")
    if len(text) > limits.DOMAIN_LENGTH:
        raise LimitError(f"a name of {len(text):,} characters is past the limit of {limits.DOMAIN_LENGTH:,}")
    return _mapper(profile.rules)


@lru_cache(maxsize=32)
def _mapper(rules: Rules) -> Mapper:
    if rules.idn_rules.standard is IdnStandard.IDNA2003:
        return Nameprep()
    if rules.idn_rules.mapping is None:
        raise PluginError("nlscore_idn_rules must give a mapping table with UTS #46")
    return Uts46(rules.idn_rules.mapping)
