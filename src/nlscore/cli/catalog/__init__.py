"""The subcommands that list or install what nlscore knows."""

COMMANDS = ("sides", "releases", "locales", "collations", "codepages", "tables")
