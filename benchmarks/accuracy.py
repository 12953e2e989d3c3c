"""How the alarms compare with a utility's own software.

python -m benchmarks.accuracy [DATA_FOLDER]
"""

import csv
import sys
from collections import Counter
from datetime import date
from pathlib import Path

from benchmarks.gas_cases import DEFAULT_DATA
from coilwatch.intake import read_files
from coilwatch.services.assess import assess_fleet
from engine.assessment import Assessment
from signatures.loader import load_knowledge

FLEET_AS_OF = date(2016, 4, 30)


def fleet_against_toa4(folder: Path) -> list[tuple[int, Assessment]]:
    """Each transformer's assessment, with the latest code (1 to 4) that TOA4 gave its gases."""
    with (folder / "test_data.csv").open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["apprtype"] == "XFMR" and row["dga_result"]]
    codes = {row["equipnum"].lstrip("0"): int(row["dga_result"]) for row in sorted(rows, key=lambda r: r["sampledate"])}
    knowledge = load_knowledge()
    fleet = read_files(sorted(folder.glob("*.csv")), knowledge).fleet
    return [(codes[each.id], each) for each in assess_fleet(fleet, knowledge, FLEET_AS_OF).assets if each.id in codes]


def main() -> None:
    data = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_DATA
    if not data.is_dir():
        print(f"Skipped: the public data sets are not in {data}")
        return
    compared = fleet_against_toa4(data / "utility-fleet")
    print(f"Utility fleet as of {FLEET_AS_OF}, by TOA4's latest gas code")
    for code in sorted({code for code, _ in compared}):
        counts = Counter(each.condition for own, each in compared if own == code)
        shares = ", ".join(f"{counts[name]} {name}" for name in ("normal", "watch", "alert", "urgent"))
        print(f"  {code}: {counts.total():3} units: {shares}")


if __name__ == "__main__":
    main()
