"""The tables that the user has installed, their cache, and downloading them."""

from typing import Any

remembered_by_release: dict[str, Any] = {}
"""What has been worked out from a release's name alone. Installing a table empties it."""
