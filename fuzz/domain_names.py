"""Fuzzes the IDN functions and the mapping table's reader with atheris.

Usage: python fuzz/domain_names.py -max_total_time=60
"""

import sys
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["nlscore.idn", "nlscore.tables", "encodings.punycode"]):
    from nlscore import NlsError, WindowsProfile, idn_to_nameprep, idn_to_unicode
    from nlscore.tables.text.idna import read_mapping

PROFILES = [WindowsProfile("7"), WindowsProfile("10")]


def fuzz(data):
    if not data:
        return
    profile, flags, text = PROFILES[data[0] >> 7], data[0] & 0xF, data[1:].decode("utf-8", "replace")
    for function, name in ((idn_to_nameprep, text), (idn_to_unicode, "xn--" + text)):
        with suppress(NlsError):
            function(name, profile, flags)
    with suppress(NlsError):
        read_mapping(data, "fuzz")


if __name__ == "__main__":
    atheris.Setup(sys.argv, fuzz)
    atheris.Fuzz()
