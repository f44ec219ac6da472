"""Links, joints and drivers; mobility; and the order in which groups are solved."""
