from nlscore.cli.text.casing import casing_command
from nlscore.collation import to_upper

_HELP = """Upper-case each text unit by unit, as NTFS does.

Without TEXT, each line of --file or of standard input is one. The output is UTF-8.

\b
Examples:
  nlscore upper straße
  nlscore upper --windows xp --file names.txt
  nlscore upper --locale tr-TR istanbul
  nlscore upper --upcase '$UpCase' résumé.docx
"""

command = casing_command("upper", to_upper, _HELP)
