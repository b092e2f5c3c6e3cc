"""Compare gasp with the oracles on many random programs, and print each failure, shrunk."""

import argparse
import sys
from collections import Counter
from random import Random

from tests.random_programs.comparison import MODES, failures, shrunk
from tests.random_programs.programs import FAMILIES


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.random_programs", description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--family", action="append", choices=FAMILIES, help="default: all, in turn")
    parser.add_argument("--mode", action="append", help="gasp's options, as --mode=--budget=3 (default: eight modes)")
    parser.add_argument("--sample", type=int, metavar="N", help="run each program in just N of the modes")
    parser.add_argument("--shrink", type=int, default=3, help="how many failures of each symptom to shrink and print")
    options = parser.parse_args()
    families = options.family or list(FAMILIES)
    symptoms = Counter()
    for index in range(options.count):
        family = families[index % len(families)]
        rng = Random(f"{options.seed} {index}")
        case = FAMILIES[family](rng)
        modes = list(filter(case.allows, options.mode or MODES))
        modes = rng.sample(modes, min(options.sample, len(modes))) if options.sample else modes
        if failure := next(failures(case, modes), None):
            symptoms[failure.symptom] += 1
            if symptoms[failure.symptom] <= options.shrink:
                print(f"% {family}, program {index} of seed {options.seed}\n{shrunk(failure)}", flush=True)
        if (index + 1) % 500 == 0:
            print(f"% {index + 1} programs, {symptoms.total()} failed", file=sys.stderr, flush=True)
    print(f"{options.count} programs, {symptoms.total()} failed")
    for symptom, count in symptoms.most_common():
        print(f"{count:6} {symptom}")
    return int(bool(symptoms))


if __name__ == "__main__":
    sys.exit(main())
