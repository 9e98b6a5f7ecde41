"""Excel workbooks (ECMA-376).

A sorted workbook is the original with its rows' XML rearranged. Loading and saving it through a
spreadsheet library would lose charts, pictures and the results of formulas.
"""

from nlscore.files.xlsx.workbook import Workbook

__all__ = ["Workbook"]
