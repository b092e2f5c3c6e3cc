"""Random non-ground programs, and the comparison of gasp with the oracles on them."""
