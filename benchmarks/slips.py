"""How often "is this right?" is asked of real results, and how many slipped decimal points it would catch.

python -m benchmarks.slips [DATA_FOLDER]
"""

import sys
from collections import Counter
from pathlib import Path

import coilwatch
from benchmarks.gas_cases import DEFAULT_DATA
from benchmarks.verdicts import Share
from coilwatch.fleet.last_results import expected_range, last_results, place_of

SLIPS = {"as measured": 1, "10 times too large": 10, "100 times too large": 100}


def questions(fleet: coilwatch.Fleet) -> dict[str, Share]:
    """Take each number that has a last result as if it were typed, as it is and with each slip."""
    knowledge = coilwatch.load_knowledge()
    asked, total = Counter(), Counter()
    for history in fleet.histories.values():
        last = {}
        for sample in sorted((each for each in history.samples if each.taken), key=lambda each: each.taken):
            answers = []
            for exam_id, value in sample.values.items():
                before = last.get(place_of(exam_id, sample.position, knowledge))
                expected = before and expected_range(before, knowledge)
                if expected and value and not isinstance(value, str):
                    answers.append(not expected[0] <= value <= expected[1])
                    for name, factor in SLIPS.items():
                        total[f"numbers {name}"] += 1
                        asked[f"numbers {name}"] += not expected[0] <= value * factor <= expected[1]
            total["whole samples as measured"] += bool(answers)
            asked["whole samples as measured"] += any(answers)
            last |= last_results([sample], sample.values, knowledge)
    return {name: Share(asked[name], count) for name, count in total.items()}


def main() -> None:
    files = sorted((Path(sys.argv[1] if sys.argv[1:] else DEFAULT_DATA) / "utility-fleet").glob("*.csv"))
    if not files:
        print("Skipped: the public data is not here.")
        return
    for name, share in questions(coilwatch.read_files(files).fleet).items():
        print(f"Asked of {name}: {share}")


if __name__ == "__main__":
    main()
