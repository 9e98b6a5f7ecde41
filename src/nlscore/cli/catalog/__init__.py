"""The subcommands that list or install what nlscore knows."""

COMMANDS = ("releases", "locales", "codepages", "tables")
