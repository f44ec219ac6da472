"""Each kind of mark, with its drawing, its reach and its label."""
