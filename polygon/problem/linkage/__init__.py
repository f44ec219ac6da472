"""The tables that state a linkage: its links, points, contacts, drivers, position, loads and asks."""
