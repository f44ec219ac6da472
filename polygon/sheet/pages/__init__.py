"""Whole pages: the sheet, the booklet, the talk, the worksheet and the film."""
