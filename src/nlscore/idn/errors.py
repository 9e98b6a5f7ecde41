"""Why a name was refused."""

from nlscore._support.display import named, visible
from nlscore.errors import NlsError

_SHOWN = 70

RULES = {
    "empty-label": "the name {label} has an empty label",
    "empty-local-part": "the address has nothing before its @",
    "label-length": "the label {label} is longer than 63 characters in ASCII",
    "name-length": "the name {label} is longer than 255 characters in ASCII",
    "local-part-length": "the local part {label} is longer than 255 characters in ASCII",
    "control": "the label {label} has the control character {character}",
    "disallowed": "the label {label} has {character}, which {standard} disallows",
    "unassigned": "the label {label} has {character}, which is unassigned in {standard}",
    "std3": "the label {label} has {character}, where STD3 allows only letters, digits and hyphens",
    "std3-hyphen": "the label {label} starts or ends with {character}, which STD3 forbids",
    "bidi": "the label {label} has {character} where the right-to-left rule of RFC 3454 forbids it",
    "prefix": "the label {label} starts with xn-- but is not ASCII",
    "not-ascii": "the label {label} has {character}, but only ASCII can be decoded",
    "punycode": "the label {label} is not valid Punycode",
    "round-trip": "the label {label} is not what its decoded form encodes to",
}


class IdnError(NlsError, UnicodeError):
    """Windows refuses the name.

    `label` is the part at fault, and `character` is empty if no single one is to blame. `rule` says why:

    | Rule | Reason |
    |---|---|
    | `empty-label`, `empty-local-part` | A part is empty, or mapping emptied it. One final dot is fine. |
    | `label-length` | In its ASCII form, a label passes 63 characters. |
    | `name-length`, `local-part-length` | In its ASCII form, the name or local part passes 255. |
    | `control` | A label has U+0000 to U+001F or U+007F, or a local part has U+0000. |
    | `disallowed`, `unassigned` | The standard forbids a character, or its Unicode version lacks it. |
    | `std3`, `std3-hyphen` | The name breaks the STD3 rules. |
    | `bidi` | It breaks IDNA2003's right-to-left rule. |
    | `prefix` | A label starts with `xn--` and is not ASCII. |
    | `not-ascii`, `punycode` | The input to decode is not ASCII, or not Punycode. |
    | `round-trip` | That input is not what its result encodes to. |

    The lengths are checked before any Punycode work, and again after it.
    """

    def __init__(self, rule: str, label: str, character: str = "", standard: str = "") -> None:
        super().__init__(rule, label, character, standard)
        self.rule, self.label, self.character, self._standard = rule, label, character, standard

    def __str__(self) -> str:
        label = f'"{visible(self.label[:_SHOWN])}{"..." * (len(self.label) > _SHOWN)}"'
        reason = RULES[self.rule].format(
            label=label, character=named(self.character), standard=self._standard
        )
        return f"{reason} (rule: {self.rule})"
