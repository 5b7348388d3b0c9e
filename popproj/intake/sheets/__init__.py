"""Where the headings, labels and figures are on a sheet."""
