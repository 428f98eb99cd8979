"""For the auditor: one download with everything behind a certificate."""
