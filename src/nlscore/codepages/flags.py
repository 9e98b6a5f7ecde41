"""The flags of MultiByteToWideChar and WideCharToMultiByte."""

from enum import IntFlag


class DecodeFlags(IntFlag):
    """The MB_ flags, with Win32's values."""

    PRECOMPOSED = 0x1
    """MB_PRECOMPOSED: leave `é` whole, as happens without any flag. It is refused with COMPOSITE."""
    COMPOSITE = 0x2
    """MB_COMPOSITE: split `é` into `e` and U+0301."""
    USE_GLYPH_CHARS = 0x4
    """MB_USEGLYPHCHARS: in an OEM page, byte 01 is `☺`, not a control."""
    ERR_INVALID_CHARS = 0x8
    """MB_ERR_INVALID_CHARS: fail on invalid bytes, and on single bytes that map to private use."""


class EncodeFlags(IntFlag):
    """The WC_ flags, with Win32's values."""

    DISCARD_NS = 0x10
    """WC_DISCARDNS: with COMPOSITE_CHECK, drop the marks that do not compose."""
    SEP_CHARS = 0x20
    """WC_SEPCHARS: with COMPOSITE_CHECK, encode those marks on their own, as happens anyway."""
    DEFAULT_CHAR = 0x40
    """WC_DEFAULTCHAR: with COMPOSITE_CHECK, write one default for such marks and their base."""
    ERR_INVALID_CHARS = 0x80
    """WC_ERR_INVALID_CHARS: fail on a lone surrogate. Only the Unicode pages take it."""
    COMPOSITE_CHECK = 0x200
    """WC_COMPOSITECHECK: join `e` and U+0301 into `é`, where the page has it."""
    NO_BEST_FIT_CHARS = 0x400
    """WC_NO_BEST_FIT_CHARS: write the default, not a look-alike."""
