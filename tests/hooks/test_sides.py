import json
import re
from types import SimpleNamespace

import pytest

from nlscore import Collator, NlsError, SortFlags, reports
from nlscore.errors import PluginError, UnknownNameError
from nlscore.hooks import Side, hookimpl
from nlscore.sides import all_sides, collator_for, options_of
from support import ROOT, plugins, run


def serving(*sides):
    return SimpleNamespace(nlscore_sides=hookimpl(lambda: list(sides)))


MINE = Side("mine", "One line for the help", lambda request: Collator("10", request.argument))


def test_a_plugins_side_is_taken_wherever_a_side_is():
    with plugins(serving(MINE)):
        assert (collator_for("mine").locale, collator_for("MINE:sv-SE").locale) == ("", "sv-SE")
        assert reports.diff(["ö", "z"], ["10", "mine:sv-SE"]).differs
        assert all_sides()[-1] == MINE
        with pytest.raises(UnknownNameError, match="did you mean mine"):
            collator_for("mien")


def test_the_side_in_the_docs():
    plugin = {}
    exec(
        re.search(r"```python\n(.*?)```", (ROOT / "docs/topics/plugins.md").read_text("utf-8"), re.DOTALL)[1],
        plugin,
    )
    with plugins(SimpleNamespace(nlscore_sides=plugin["nlscore_sides"])):
        assert collator_for("nocase", locale="da-DK") == Collator("10", "da-DK", SortFlags.IGNORE_CASE)
        assert (options_of("nocase"), options_of("nocase:da-DK")) == ({"locale", "flags"}, {"flags"})


@pytest.mark.parametrize("name", ["uca", "win10", "Greek_CI_AS"])
def test_two_claims_on_a_side_are_an_error_for_that_side(name):
    with plugins(serving(MINE._replace(name=name))):
        with pytest.raises(PluginError, match=r"extra0.* both claim the side"):
            collator_for(name)
        assert collator_for("7").profile.name == "7"


@pytest.mark.parametrize(
    ("side", "cause"),
    [
        (MINE._replace(build=lambda request: 1 / 0), "ZeroDivisionError"),
        (MINE._replace(build=lambda request: "10"), "must give a collator"),
        (MINE._replace(build=None), "build must be a function"),
        (MINE._replace(name="mine:x"), "without a colon"),
        (MINE._replace(options="flags"), "options must be"),
        (MINE._replace(accepts=lambda name: 1 / 0), "ZeroDivisionError"),
        ("mine", "a list of Side"),
    ],
)
def test_a_broken_side_names_its_plugin_and_spoils_no_other(side, cause):
    with plugins(serving(side)):
        with pytest.raises(NlsError, match=f"extra0.* is broken.*{cause}"):
            collator_for("mine")
        assert collator_for("10").compare("a", "b") == -1


def test_the_listing_and_the_help_name_every_side():
    names = [side.name for side in all_sides()]
    assert [row["name"] for row in json.loads(run("sides", "--format", "json").stdout)] == names
    assert len(run("sides").stdout.splitlines()) == 2 + len(names)
    shown = "".join(run("sort", "--help").stdout.decode().split())
    assert [name for name in names if name not in shown] == []
