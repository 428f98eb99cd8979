"""Checking a certificate's PDF from the file alone: no Django, no database and no network."""

RECORD_FILE, RESULTS_FILE, ISSUE_FILE = "record.json", "results.json", "issue.json"
