"""Each kind of mark, with its fields, its drawing, its reach and its label. `base.py` says how to add one."""
