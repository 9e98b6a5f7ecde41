from nlscore.cli.text.case_command import case_command

_HELP = """Upper-case each text as Windows, NTFS or SQL Server does.

Each letter maps to one letter, so ß stays as it is. Without TEXT, each line of --file or of standard
input is a text. The output is UTF-8. With several sides, those that agree are shown as one group.

\b
Examples:
  nlscore upper straße
  nlscore upper --windows all ștefan
  nlscore upper --windows ntfs:xp --file names.txt
  nlscore upper --collation Turkish_100_CI_AS istanbul
  nlscore upper --locale tr-TR istanbul
  nlscore upper --upcase '$UpCase' résumé.docx
"""

command = case_command("upper", _HELP)
