"""The subcommands that write a report."""

COMMANDS = ("diff", "duplicates", "identify", "chart", "audit", "export")
