"""Windows' code pages: MultiByteToWideChar and WideCharToMultiByte (sections 2.2 and 3.1.5.1)."""

from nlscore.codepages.errors import DecodeError, EncodeError
from nlscore.codepages.flags import DecodeFlags, EncodeFlags
from nlscore.codepages.losses import Loss, LossKind
from nlscore.codepages.page import CodePage, all_code_pages, find_code_page
from nlscore.codepages.registration import register_codecs

__all__ = [
    "CodePage",
    "DecodeError",
    "DecodeFlags",
    "EncodeError",
    "EncodeFlags",
    "Loss",
    "LossKind",
    "all_code_pages",
    "find_code_page",
    "register_codecs",
]
