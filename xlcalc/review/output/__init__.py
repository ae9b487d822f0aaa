"""The check's reports: terminal text, JSON, a web page and a marked copy of the workbook."""
