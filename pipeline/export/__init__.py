"""Design → the text of design.json, bom.csv, the SPICE files and the Touchstone file."""
