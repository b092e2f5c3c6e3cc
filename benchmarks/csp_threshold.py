"""The trade-off of threshold consistency: fewer checks at a node, and more nodes, in filling crosswords.

Each cell is a variable, and each slot a table of the words of its length. Each grid is filled several times, from
different random samples of the word list, since the first solution's cost varies widely.
"""

import argparse
import re
import signal
import time
from pathlib import Path
from random import Random
from string import ascii_lowercase

from gasp.csp import Network

GRIDS = {
    "5x5": "#.... ..... ..... ..... ....#",
    "7x7": "..#.... .#...#. ...#... ...##.. #...... ...#... ..#....",
    "9x9": "....#.... ....#.... .......## ###...... ...#.#... ......### ##....... ....#.... ....#....",
}
THRESHOLDS = (200, 400, 800)


def slots(grid):
    """The runs of two or more open cells, across and down."""
    rows = grid.split()
    columns = ["".join(column) for column in zip(*rows, strict=True)]
    for lines, cell in ((rows, lambda line, at: (line, at)), (columns, lambda line, at: (at, line))):
        for number, line in enumerate(lines):
            for run in re.finditer(r"\.\.+", line):
                yield [cell(number, at) for at in range(*run.span())]


def crossword(grid, words):
    net = Network({cell: ascii_lowercase for slot in slots(grid) for cell in slot})
    for slot in slots(grid):
        net.add(slot, [word for word in words if len(word) == len(slot)])
    net.pruned("ac")  # builds the lists of supports, which every setting shares
    return net


def give_up(signal_number, frame):
    raise TimeoutError


def report(label, networks, limit, consistency, threshold=None):
    nodes = checks = unfinished = 0
    start = time.process_time()
    for net in networks:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, limit)
            next(net.solutions("ff", consistency, threshold=threshold), None)
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except TimeoutError:
            unfinished += 1
        nodes += net.statistics.nodes
        checks += net.statistics.checks
    seconds = time.process_time() - start
    print(f"{label:>10} {nodes:8} {checks:10} {checks // max(nodes, 1):12} {seconds:8.2f} {unfinished:11}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", type=Path, help="a word list, one a line, such as /usr/share/dict/words")
    parser.add_argument("--samples", type=int, default=5, help="fillings of each grid")
    parser.add_argument("--grids", nargs="+", choices=GRIDS, default=list(GRIDS))
    parser.add_argument("--thresholds", nargs="+", type=int, default=THRESHOLDS)
    parser.add_argument("--limit", type=float, default=2, help="CPU seconds for one filling")
    arguments = parser.parse_args()
    signal.signal(signal.SIGVTALRM, give_up)
    words = re.findall(r"^[a-z]+$", arguments.words.read_text(errors="replace"), re.MULTILINE)
    samples = [Random(seed).sample(words, len(words) * 9 // 10) for seed in range(arguments.samples)]
    for name in arguments.grids:
        networks = [crossword(GRIDS[name], sample) for sample in samples]
        print(f"{name}\n threshold    nodes     checks  checks/node  seconds  unfinished")
        for threshold in arguments.thresholds:
            report(threshold, networks, arguments.limit, "threshold", threshold)
        report("automatic", networks, arguments.limit, "threshold")
        report("ac", networks, arguments.limit, "ac")


if __name__ == "__main__":
    main()
