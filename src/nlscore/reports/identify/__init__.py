"""Which releases, locales and flags give a key."""
