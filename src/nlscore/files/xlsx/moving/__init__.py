"""Moving rows within a workbook's XML. They move only if all that can touch them is understood."""
