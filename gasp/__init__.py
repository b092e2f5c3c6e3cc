"""Answer-set programming with lazy grounding."""
