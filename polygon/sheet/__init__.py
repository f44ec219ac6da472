"""From recorded steps to a display list in millimetres: scales, notation, marks, labels and tables."""
