"""A saved fit, from the laboratory's table to the asset that it is meant for."""

from pathlib import Path

from tests.cli import coilwatch, coilwatch_json


def test_a_fit_for_one_asset_reaches_it_alone_and_a_sweep_says_when_it_is_left_out():
    Path("site").mkdir()
    Path("fleet.csv").write_text(
        "asset,year,fluid,typical_load_pu\nNEW,2024,synthetic_ester,0.7\nOLD,2024,mineral,0.7\n"
    )
    coilwatch("import", "fleet.csv", "--db", "site/fleet.db")
    local = ("--knowledge", "site/coilwatch-knowledge")
    coilwatch("fit", "endurance", "oil.csv", "--example", "--save", "--when", "asset=NEW", *local)
    assets = coilwatch_json("sweep", "--db", "site/fleet.db", *local)["assets"]
    used = {each["id"]: life["signature"] for each in assets for life in each["life"] if life["model"] == "oil_life"}
    assert used == {"NEW": "fitted_endurance", "OLD": "oil_life"}
    assert "--knowledge" in coilwatch("sweep", "--db", "site/fleet.db").stderr


def test_the_sampling_times_of_ageing_curves_are_not_taken_for_lives():
    rows = (
        f"{c},{step * hours},{9 - step}\n" for c, hours in ((115, 900), (135, 200), (155, 50)) for step in (1, 2, 3)
    )
    Path("curves.csv").write_text("temperature_c,hours,Volume R\n" + "".join(rows))
    assert "ageing curves" in coilwatch("fit", "endurance", "curves.csv", expect=2).stderr
