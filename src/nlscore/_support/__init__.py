"""Small helpers that know nothing of Windows."""
