"""What shows that the laboratory is competent: authorisations, repeatability studies and capability."""
