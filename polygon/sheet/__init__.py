"""From recorded steps to a display list in millimetres: scales, notation, symbols, labels and tables."""
