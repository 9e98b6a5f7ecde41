"""Downloads, only ever from a server that the test starts on loopback."""

import gzip
import hashlib
import lzma
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from nlscore import Collator, NlsError, WindowsProfile, hooks, limits
from nlscore.errors import TableWarning
from nlscore.installing import add_table, fetch_table
from support import heavy, plugins, run
from support.tables import BACKWARDS, release_plugin, table_text, write_table

pytestmark = pytest.mark.usefixtures("home")
TABLE = table_text(BACKWARDS).encode()
SHA256 = hashlib.sha256(TABLE).hexdigest()
FILES = {
    "/endless": b"\n" * 3 * limits.MIB,
    "/short": TABLE[:-9],
    "/table.gz": gzip.compress(TABLE),
    "/table.xz": lzma.compress(TABLE),
    "/short.gz": gzip.compress(TABLE)[:-9],
    "/endless.gz": gzip.compress(b"\n" * 3 * limits.MIB),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path == "/missing" or ("Table" in self.path and self.path != "/W%C3%A9%20Table?a=b%20c"):
            self.send_error(404)
            return
        if self.path.startswith("/to-"):
            self.send_response(302)
            self.send_header("Location", f"{self.path[4:]}://127.0.0.1:{self.server.server_port}/table")
            self.end_headers()
            return
        self.send_response(200)
        lengths = {"/table": len(TABLE), "/cut": len(TABLE) + 1, "/huge": 1 << 40, "/silent": 1}
        if self.path in lengths:
            self.send_header("Content-Length", str(lengths[self.path]))
        self.end_headers()
        if self.path == "/silent":
            self.rfile.read(1)
            return
        with suppress(ConnectionError):
            self.wfile.write(FILES.get(self.path, TABLE))

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{httpd.server_port}"
        httpd.shutdown()


def published_at(url, sha256):
    published = hooks.PublishedTable(url, sha256)
    source = hooks.SortTableSource(hooks.bundled("sort/windows-10.nls"), stand_in="near", published=published)
    return plugins(release_plugin("x", sort_table=source))


@pytest.mark.parametrize(("sha256", "fidelity"), [(SHA256, "exact"), (None, "unverified")])
def test_success(server, sha256, fidelity):
    pieces = []
    with published_at(f"{server}/table", sha256):
        assert fetch_table("x", progress=lambda *piece: pieces.append(piece)).fidelity == fidelity
        assert Collator(WindowsProfile("x", exact=True)).sorted("abc") == list("cba")
    assert (sum(size for size, _ in pieces), pieces[0][1]) == (len(TABLE), len(TABLE))


@pytest.mark.parametrize(
    ("path", "sha256", "message"),
    [
        ("table", "0" * 64, f"hash {SHA256}, not Microsoft's"),
        ("cut", None, "the connection was cut"),
        ("short", None, "line 8"),
        ("missing", None, "answered 404"),
        ("huge", None, "too large"),
        ("endless", None, "too large"),
        ("to-ftp", None, "redirects to ftp:.* not an http or https address"),
        ("short.gz", None, "cannot unpack"),
        ("endless.gz", None, "at most 1 MiB"),
        ("silent", None, "timed out"),
    ],
)
@heavy
def test_a_failure_leaves_the_earlier_table(server, tmp_path, monkeypatch, path, sha256, message):
    monkeypatch.setattr(limits, "TABLE_FILE_BYTES", limits.MIB)
    with published_at(f"{server}/{path}", sha256):
        earlier = add_table("x", write_table(tmp_path))
        with pytest.raises(NlsError, match=message):
            fetch_table("x", timeout=0.3 if path == "silent" else 30)
        assert WindowsProfile("x").table == earlier


def test_the_command_says_when_no_hash_is_known(server):
    result = run("tables", "fetch", "xp", "--url", f"{server}/table")
    assert (result.returncode, b"no hash is known" in result.stderr) == (0, True)


def test_a_failed_download_gives_the_address_and_the_add_command(server):
    result = run("tables", "fetch", "7", "--url", f"{server}/missing")
    assert result.returncode == 2
    assert f"{server}/missing" in result.stderr.decode()
    assert "nlscore tables add FILE --windows 7" in result.stderr.decode()


def test_a_release_whose_table_is_not_published(server):
    with pytest.raises(NlsError, match="not published"):
        fetch_table("2019", url=f"{server}/table")


def test_the_published_address_is_microsofts_file():
    published = WindowsProfile("7").rules.sort_table.published
    assert published.url.endswith(
        "/Windows%207%20and%20Windows%20server%202008%20R2%20Sorting%20Weight%20Table.txt"
    )


@pytest.mark.parametrize("path", ["Wé Table?a=b c", "W%C3%A9%20Table?a=b%20c", "Wé%20Table?a=b c#part"])
def test_an_address_may_be_typed_as_a_browser_shows_it(server, path):
    with published_at(f"{server}/table", SHA256):
        assert fetch_table("x", url=f"{server}/{path}").fidelity == "exact"


@pytest.mark.parametrize("path", ["table.gz", "table.xz"])
def test_a_packed_table_has_the_hash_of_its_content(server, path):
    with published_at(f"{server}/table", SHA256):
        assert fetch_table("x", url=f"{server}/{path}").fidelity == "exact"


def test_after_a_redirect_to_plain_http_only_the_hash_counts(server):
    with published_at(f"{server}/to-http", None), pytest.warns(TableWarning, match="redirects to plain HTTP"):
        assert fetch_table("x").fidelity == "custom"
    with published_at(f"{server}/to-http", SHA256):
        assert fetch_table("x").fidelity == "exact"
