"""One search, shared among the workers of a `concurrent.futures.Executor`.

`portfolio` and `cubes` decide what is searched, as orders. `crew` carries orders to workers in short tasks, called
visits, and `searcher` obeys them there.
"""

from gasp.parallel.problem import Problem
from gasp.parallel.run import ParallelRun
from gasp.parallel.tasks import Detail

__all__ = ["Detail", "ParallelRun", "Problem"]
