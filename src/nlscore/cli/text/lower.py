from nlscore.cli.text.case_command import case_command

_HELP = """Lower-case each text as Windows or SQL Server does.

Each letter maps to one letter, wherever it stands in a word. Without TEXT, each line of --file or of
standard input is a text. The output is UTF-8. With several sides, those that agree are shown as one group.

\b
Examples:
  nlscore lower ΟΔΟΣ
  nlscore lower --windows all ȘTEFAN
  nlscore lower --collation Latin1_General_CI_AS --file names.txt
  nlscore lower --locale tr-TR ISPARTA
"""

command = case_command("lower", _HELP)
