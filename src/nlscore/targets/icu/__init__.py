"""ICU's orders, through PyICU."""
