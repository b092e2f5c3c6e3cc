"""The families as hypothesis strategies. GASP_EXAMPLES sets how many programs each property test draws."""

import os

from hypothesis import HealthCheck, Phase, settings, strategies

from tests.oracles.case import Case
from tests.random_programs.programs import FAMILIES


def cases(family: str) -> strategies.SearchStrategy[Case]:
    return strategies.randoms(use_true_random=True).map(FAMILIES[family])


def seeded(examples: int) -> settings:
    """Shrinking a seed would be no use, so a failing test shrinks the program's text itself."""
    return settings(
        max_examples=int(os.environ.get("GASP_EXAMPLES", examples)),
        derandomize=True,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
