"""A domain name, label by label (sections 3.1.5.4.1 and 3.1.5.4.2)."""

import re

from nlscore.idn import punycode
from nlscore.idn.errors import IdnError
from nlscore.idn.flags import IdnFlags
from nlscore.idn.mapper import Mapper
from nlscore.idn.punycode import DOMAIN_PREFIX

_LONGEST_LABEL = 63
_LONGEST_NAME = 255

_DOTS = re.compile("[.\u3002\uff0e\uff61]")
_CONTROL = re.compile("[\0-\x1f\x7f]")
_AGAINST_STD3 = re.compile("[^A-Za-z0-9\x80-\U0010ffff-]")


def to_ascii(name: str, mapper: Mapper, flags: int) -> str:
    is_ascii = name.isascii()
    labels = name.split(".") if is_ascii else _DOTS.split(name)
    # A final dot is fine, but not a last label that mapping empties.
    root = [labels.pop()] if len(labels) > 1 and not labels[-1] else []
    # One character outside ASCII has every label mapped, the ASCII ones too.
    mapped = ".".join(labels if is_ascii else [mapper.mapped(label, flags) for label in labels])
    labels = mapped.split(".")
    # Most names are plainly free of every fault that is looked for label by label.
    if flags or "" in labels or DOMAIN_PREFIX in mapped or not mapped.isprintable():
        for label in labels:
            _check_label(label, name, flags)
    labels += root
    plain = _joined(labels, labels, name)
    if plain.isascii():
        return plain
    return _joined([punycode.encoded(label, DOMAIN_PREFIX) for label in labels], labels, name)


def to_unicode(name: str, mapper: Mapper, flags: int) -> str:
    """`name` is ASCII."""
    labels = name.split(".")
    if flags & IdnFlags.RAW_PUNYCODE:
        return ".".join(punycode.decoded(label, DOMAIN_PREFIX) for label in labels)
    to_ascii(name, mapper, flags)
    decoded = [punycode.decoded(label, DOMAIN_PREFIX) for label in labels]
    for label, meaning in zip(labels, decoded, strict=True):
        if label != meaning and (not meaning or to_ascii(meaning, mapper, flags).lower() != label.lower()):
            raise IdnError("round-trip", label)
    return ".".join(decoded)


def _check_label(label: str, name: str, flags: int) -> None:
    if not label:
        raise IdnError("empty-label", name)
    if control := _CONTROL.search(label):
        raise IdnError("control", label, control[0])
    if label.startswith(DOMAIN_PREFIX) and not label.isascii():
        raise IdnError("prefix", label)
    if flags & IdnFlags.USE_STD3_ASCII_RULES:
        if symbol := _AGAINST_STD3.search(label):
            raise IdnError("std3", label, symbol[0])
        if "-" in (label[0], label[-1]):
            raise IdnError("std3-hyphen", label, "-")


def _joined(forms: list[str], labels: list[str], name: str) -> str:
    """Punycode never shortens a label, so the limits on length hold before it as well as after."""
    joined = ".".join(forms)
    if len(joined) > _LONGEST_LABEL:
        for form, label in zip(forms, labels, strict=True):
            if len(form) > _LONGEST_LABEL:
                raise IdnError("label-length", label)
        if len(joined) > _LONGEST_NAME:
            raise IdnError("name-length", name)
    return joined
