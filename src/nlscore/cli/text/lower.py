from nlscore.cli.text.casing import casing_command
from nlscore.collation import to_lower

_HELP = """Lower-case each text unit by unit, as LCMapStringEx does.

Without TEXT, each line of --file or of standard input is one. The output is UTF-8.

\b
Examples:
  nlscore lower ΟΔΟΣ
  nlscore lower --windows xp --file names.txt
  nlscore lower --locale tr-TR ISPARTA
"""

command = casing_command("lower", to_lower, _HELP)
