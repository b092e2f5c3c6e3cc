"""Term codes, relations on roaring bitmaps, and three-valued interpretations."""
