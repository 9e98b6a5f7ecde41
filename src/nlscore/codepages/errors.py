"""What strict conversion raises."""

from nlscore.errors import NlsError


class EncodeError(NlsError, UnicodeEncodeError):
    """The page cannot hold `object[start:end]`."""


class DecodeError(NlsError, UnicodeDecodeError):
    """The bytes `object[start:end]` are not valid in the page."""
