"""The reviewer's check: what it finds in a workbook, and the reports that show it."""
