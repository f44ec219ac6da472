"""From the text of a file to checked values: encodings, typing slips, quantities, formulas and spreadsheets."""
