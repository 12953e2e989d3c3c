"""Page times with a large fleet, and whether writes survive 20 clients and a sweep at once. All on loopback.

python -m benchmarks.web
"""

import random
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from pathlib import Path

import httpx

from benchmarks.fleets import write_fleet_csv
from benchmarks.serving import serving
from coilwatch import Store, load_knowledge, read_files

ASSETS, SAMPLES = 10_000, 20
CLIENTS, ENTRIES_EACH = 20, 15
REQUESTS_A_PAGE = 100
FLEET_VIEWS = ("", "page=40", "search=discharge", "search=Site+7", "site=Site+7", "condition=alert&sort=retest_date")
FLEET_VIEWS += ("show=overdue", "show=instructed", "sort=site", "sort=chance_10_years")
WORK_VIEWS = ("", "page=20", "search=oil", "site=Site+7", "sort=due", "kind=fault")
ASSET_TABS = ("", "", "", "diagnosis", "gas", "oil_sample", "life")


def enter_results(address: str, client_number: int) -> list[int]:
    """Each client has an asset and values of its own, by which its writes are found afterwards."""
    where = {"id": f"T{client_number:06}", "form": "walk_down"}
    with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
        forms = (
            {"result.fan_vibration": str(100 + entry), "key": f"{client_number}-{entry}"}
            for entry in range(ENTRIES_EACH)
        )
        return [client.post("/asset/enter", params=where, data=form).status_code for form in forms]


def slow_percentile_s(client: httpx.Client, addresses: list[str]) -> float:
    times = [client.get(address).raise_for_status().elapsed.total_seconds() for address in addresses]
    return statistics.quantiles(times, n=20)[-1]


def time_pages(client: httpx.Client) -> None:
    choose, requests = random.Random(1), range(REQUESTS_A_PAGE)
    pages = {
        "fleet": [f"/?{choose.choice(FLEET_VIEWS)}" for _ in requests],
        "work": [f"/work?{choose.choice(WORK_VIEWS)}" for _ in requests],
        "asset": [f"/asset?id=T{choose.randrange(ASSETS):06}&tab={choose.choice(ASSET_TABS)}" for _ in requests],
    }
    times = (f"{name} page {slow_percentile_s(client, addresses):.3f} s" for name, addresses in pages.items())
    print(f"95th percentile: {', '.join(times)} (target 0.3)")

    past = f"/?as_of={date.today() - timedelta(365)}"
    first_s, kept_s = (client.get(past, timeout=1800).raise_for_status().elapsed.total_seconds() for _ in range(2))
    client.post("/api/results", json={"asset": "T000001", "results": {"h2": 12}}).raise_for_status()
    changed_s = client.get(past).raise_for_status().elapsed.total_seconds()
    print(f"The fleet a year ago: {first_s:.1f} s at first, {kept_s:.2f} s again, {changed_s:.2f} s after an entry")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder, "fleet.db"), create=True) as store:
        store.import_fleet(
            read_files([write_fleet_csv(Path(folder, "fleet.csv"), ASSETS, SAMPLES)], load_knowledge()).fleet
        )
        with (
            serving("--db", Path(folder, "fleet.db")) as address,
            httpx.Client(base_url=address, timeout=120, trust_env=False) as client,
        ):
            client.post("/api/sweep").raise_for_status()
            with ThreadPoolExecutor(CLIENTS) as pool:
                statuses = [
                    status for own in pool.map(enter_results, [address] * CLIENTS, range(CLIENTS)) for status in own
                ]
            overlapped = client.get("/api/sweep").json()["running"]
            deadline = time.monotonic() + 1800
            while (sweep := client.get("/api/sweep").json())["running"] and time.monotonic() < deadline:
                time.sleep(1)
            histories = (store.load(f"T{number:06}")[1] for number in range(CLIENTS))
            kept = sum("fan_vibration" in sample.values for history in histories for sample in history.samples)
            failed = sum(status != 303 for status in statuses)
            print(
                f"{CLIENTS} clients, {len(statuses)} entries, {'all' if overlapped else 'NOT all'} during a sweep of "
                f"{ASSETS:,} assets: {len(statuses) - kept} lost, {failed} errors"
            )
            time_pages(client)
    if failed or kept != len(statuses) or sweep["problem"]:
        sys.exit(f"Writes were lost or refused, or the sweep failed. {sweep['problem']}")


if __name__ == "__main__":
    main()
