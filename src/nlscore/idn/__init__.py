"""Internationalised domain names: IdnToAscii, IdnToUnicode and IdnToNameprepUnicode (section 3.1.5.4)."""

from nlscore.idn.errors import IdnError
from nlscore.idn.flags import IdnFlags
from nlscore.idn.functions import idn_to_ascii, idn_to_nameprep, idn_to_unicode

__all__ = ["IdnError", "IdnFlags", "idn_to_ascii", "idn_to_nameprep", "idn_to_unicode"]
