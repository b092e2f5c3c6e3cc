"""Rule-driven search: what is instantiated when, stability, enumeration and optimisation."""
