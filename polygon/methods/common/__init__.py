"""What several methods share: results, asks, senses in words, points at infinity, roots and graphs."""
