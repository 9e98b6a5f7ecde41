"""A file of ICU rules as a side."""

from nlscore.hooks import Side, SideRequest, hookimpl
from nlscore.protocol import BaseCollator


def _icu_rules(request: SideRequest) -> BaseCollator:
    from nlscore.tailoring.collator import RulesCollator

    return RulesCollator.from_file(request.argument)


@hookimpl
def nlscore_sides() -> list[Side]:
    summary = "ICU rules, such as `nlscore export` writes, as PostgreSQL runs them"
    return [Side("icu-rules", summary, _icu_rules, argument=":FILE", options=())]
