"""From text to the safe rules of `gasp.syntax.core`.

files → document → facts, or lexer → parser → builder → tree → pools → evaluation → bodies, heads → core
"""

from gasp.syntax.source import Source, parse_term

__all__ = ["Source", "parse_term"]
