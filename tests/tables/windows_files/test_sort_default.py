"""SortDefault.nls, on the one copy that may be passed on."""

import struct
from pathlib import Path

import pytest

from nlscore import Collator, WindowsProfile
from nlscore.errors import TableError
from nlscore.tables.compiled.sort_table import load_order
from support import heavy

WINES = Path("/usr/share/wine/nls/sortdefault.nls")

pytestmark = pytest.mark.skipif(not WINES.exists(), reason="Debian's libwine is not installed")


@heavy
def test_every_order_equals_that_of_the_windows_10_table(tmp_path):
    sorting = tmp_path / "Windows/Globalization/Sorting"
    sorting.mkdir(parents=True)
    (sorting / "SortDefault.nls").write_bytes(WINES.read_bytes())
    (tmp_path / "Windows/System32").mkdir()
    profile = WindowsProfile(table=tmp_path / "Windows/System32")
    assert (profile.name, profile.table.fidelity, profile.sort_version) == ("10", "unverified", 0x60305)
    assert WindowsProfile(table=tmp_path) == WindowsProfile(table=WINES) == profile

    tables = profile.table.layers(), WindowsProfile("10").table.layers()
    for guid, names in tables[1][0].guids.items():
        assert tables[0][0].guids[guid] == names
        for casing in (False, True):
            read, bundled = (load_order(layers, (layers[0].order_index(guid),), casing) for layers in tables)
            assert (read.contractions.rows, read.jamo.rows) == (bundled.contractions.rows, bundled.jamo.rows)
            assert read._replace(contractions=0, jamo=0) == bundled._replace(contractions=0, jamo=0), guid
    assert Collator(profile, "cs").sort_key("ch").hex() == "0e2e0101010100"


def changed(data, at, value):
    return data[:at] + struct.pack("<I", value) + data[at + 4 :]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data, sorts: b"", "too few for its header"),
        (lambda data, sorts: data[:-1], "too few for the Jamo"),
        (lambda data, sorts: data + b"\0", "follow its last section"),
        (lambda data, sorts: changed(data, 0, 20), "offsets of four sections"),
        (lambda data, sorts: changed(data, sorts - 4, 1 << 31), "too few for the sorts"),
        (lambda data, sorts: changed(data, sorts + 16, 0x100), "unknown flags"),
        (lambda data, sorts: changed(data, sorts + 24, 1 << 30), "outside the weights"),
        (lambda data, sorts: changed(data, 16 + 4 * ord("a"), 0x0202020E), "well-known weight"),
    ],
)
@heavy
def test_any_other_layout_is_refused(save, damage, cause):
    data = WINES.read_bytes()
    path = save("SortDefault.nls", damage(data, struct.unpack_from("<I", data, 12)[0] + 8))
    with pytest.raises(TableError, match=f"not in the one layout of SortDefault.nls .*{cause}"):
        WindowsProfile(table=path)
