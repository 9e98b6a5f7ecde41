"""The subcommands that sort, compare or convert text."""

COMMANDS = ("sort", "key", "compare", "explain", "upper", "lower", "map", "convert", "idn")
