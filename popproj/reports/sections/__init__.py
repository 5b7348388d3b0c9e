"""The report's sections, one module each. `reports/report.py` lists them in their order."""
