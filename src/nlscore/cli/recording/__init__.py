"""The subcommands that hold nlscore against a real Windows."""

COMMANDS = ("record", "verify")
