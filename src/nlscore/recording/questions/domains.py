"""Questions on domain names."""

from collections.abc import Iterator
from itertools import product

from nlscore.idn import IdnFlags
from nlscore.recording.questions.sampling import SUPPLEMENTARY, UNITS, texts
from nlscore.recording.rows import Row

_PLAIN = 0, IdnFlags.ALLOW_UNASSIGNED, IdnFlags.USE_STD3_ASCII_RULES
_AIMS = {
    "mapping": ([*"aA.üÜßς\u00ad\u200d。Ａ", "u\u0308"], _PLAIN),
    "STD3": ("aü-_ .≠", _PLAIN),
    "dots that mapping makes": ("aü.⒈א", _PLAIN),
    "right to left": ("a1.אب٠\u06ef\u05ff", _PLAIN),
    "encoded labels": (["xn--", "XN--", "tda", "bcher-kva", "a", "-", ".", "ü"], _PLAIN),
    "email address": (["a", "ü", "Ü", "@", ".", "xl--tda", "xn--tda"], (IdnFlags.EMAIL_ADDRESS,)),
    "raw Punycode": (["a", "A", "Ü", "ß", ".", "xn--tda", "tda"], (IdnFlags.RAW_PUNYCODE,)),
}
_OPS = "idn_to_ascii", "idn_to_unicode", "idn_to_nameprep"


def domain_names() -> Iterator[Row]:
    def ask(op: str, rule: str, flags: int, text: str) -> Row:
        return {"op": op, "rule": rule, "flags": int(flags), "text": text}

    for rule, characters in (("every unit", UNITS), ("supplementary characters", SUPPLEMENTARY)):
        yield from (ask("idn_to_ascii", rule, 0, character) for character in characters)
    for rule, (pieces, flag_sets) in _AIMS.items():
        for text, flags, op in product(texts(rule, pieces, 150), flag_sets, _OPS):
            yield ask(op, rule, flags, text)
    for op, start in product(_OPS, ("a", "ü")):
        yield from (ask(op, "lengths", 0, start + "a" * count) for count in range(52, 66))
        yield from (ask(op, "lengths", 0, start + ".abcdefghi" * 24 + "a" * count) for count in range(18))


PARTS = (domain_names,)
