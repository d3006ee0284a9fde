"""Turns text or a workbook into a table: splitting, titles and footers."""
