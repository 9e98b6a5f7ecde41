"""Making the pages known to `open`, `str.encode` and `bytes.decode`."""

import codecs
import re
import threading
from contextlib import suppress

from attrs import frozen

from nlscore.codepages.names import is_foreign
from nlscore.codepages.page import CodePage
from nlscore.codepages.streaming.python_codecs import AS_WINDOWS
from nlscore.errors import UnknownNameError, UnsupportedError
from nlscore.profile import DEFAULT_RELEASE, WindowsProfile, as_profile

_PLATFORM_NAMES = ("mbcs", "ansi", "dbcs", "oem")


@frozen
class _Search:
    profile: WindowsProfile
    locale: str | int | None

    def __call__(self, name: str) -> codecs.CodecInfo | None:
        if name in _PLATFORM_NAMES and self.locale is not None:
            return CodePage(self.profile, name, self.locale).codec_info()
        prefix, *words = re.split("[-_]", name)
        # The names of pages and of releases both have hyphens, so try each place between the two.
        for split in range(len(words) if prefix == "nls" else 0, 0, -1):
            page, release = "-".join(words[:split]), "-".join(words[split:])
            if is_foreign(page, release):
                continue
            with suppress(UnknownNameError, UnsupportedError):
                return CodePage(release or self.profile, page, self.locale).codec_info()
        return None


_registered: list[_Search] = []
_lock = threading.Lock()


def register_codecs(profile: WindowsProfile | str = DEFAULT_RELEASE, locale: str | int | None = None) -> None:
    """Register the encodings `nls-PAGE`, as on `profile`, and `nls-PAGE-RELEASE`.

    With a `locale`, also supply its `mbcs`, `ansi` and `oem` where the platform has none.
    A later call takes the place of an earlier one.

    | `errors` | In encoding | In decoding |
    |---|---|---|
    | `strict` | Refuses any loss, best fits included | Refuses invalid bytes |
    | `replace` | Writes a best fit, or else the default | Gives U+FFFD |
    | `windows` | The same | Gives what Windows gives without flags |
    | Any other handler | Is called for each loss | Is called for each invalid sequence |

    Before Vista, UTF-8 can write a lone surrogate, so no handler is called for one, and `surrogateescape`
    does not restore invalid bytes.

    A name that belongs to an encoding which Windows lacks, such as `nls-gb18030-2022`, raises `LookupError`,
    though its last number is also a release. To mean the release, give the page's number: `nls-54936-2022`.
    """
    search = _Search(as_profile(profile), locale)
    if locale is not None:
        # Refuse a bad locale now, not at some later `open`.
        CodePage(search.profile, "ansi", locale)
    with _lock:
        while _registered:
            codecs.unregister(_registered.pop())
        codecs.register(search)
        _registered.append(search)
        # Python's development mode checks a handler's name before the codec sees it.
        codecs.register_error(AS_WINDOWS, codecs.strict_errors)
