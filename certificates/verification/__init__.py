"""Checking a certificate's PDF from the file alone: no Django, no database and no network."""

import labsite.signing  # noqa: F401 - before pyHanko, for its warning filter

RECORD_FILE, RESULTS_FILE, ISSUE_FILE = "record.json", "results.json", "issue.json"
DCC_FILE = "dcc.xml"
