"""The flags of the IDN functions."""

from enum import IntFlag


class IdnFlags(IntFlag):
    """The IDN_ flags, with Win32's values."""

    ALLOW_UNASSIGNED = 0x1
    """Let through code points that the release's Unicode version had not assigned."""
    USE_STD3_ASCII_RULES = 0x2
    """Of ASCII, allow only letters, digits and hyphens, and no hyphen at either end of a label."""
    EMAIL_ADDRESS = 0x4
    """The text is an address, whose part before the last `@` keeps its case and is encoded after `xl--`.

    This flag and RAW_PUNYCODE start with Windows 8.
    """
    RAW_PUNYCODE = 0x8
    """Decoding checks nothing but the Punycode."""
