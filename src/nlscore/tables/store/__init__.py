"""The tables that the user has installed, their cache, and downloading them."""
