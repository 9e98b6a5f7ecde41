import pytest


@pytest.fixture(scope="session")
def allkeys(tmp_path_factory):
    """Writes an allkeys file, and returns its path."""

    def write(content):
        path = tmp_path_factory.mktemp("uca") / "allkeys.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
