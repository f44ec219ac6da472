"""The most that a submission may be. Each is checked before the work that it guards."""

FILE_BYTES = 200_000_000
# A phone that is sold as 108 megapixels writes 12,032 × 9,024.
PIXELS = 110_000_000
PAGES = 500
SEGMENTS = 20_000
# A drawing from software, or a workbook, once unpacked.
TEXT_BYTES = 20_000_000
ARCHIVE_BYTES = 4_000_000_000
ARCHIVE_FILES = 5_000
ROWS = 5_000
