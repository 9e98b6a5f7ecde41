"""The releases that the user has added to the store, served as any plugin serves its own."""
