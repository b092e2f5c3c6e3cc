"""Independent answers to hold gasp against. Nothing here imports gasp."""
