"""A site's change to the YAML takes effect everywhere, since no code outside the engine repeats its values."""

from pathlib import Path

import pytest
import yaml

import coilwatch

RAPESEED = """
nameplate: {fluid: {choices: {rapeseed_ester: []}}}
gas: {methods: {duval_triangle_3_sunflower: {when: {fluid: [sunflower_ester, rapeseed_ester]}}}}
rul_signatures:
  ieee_thermal: {inputs: {fluid: {words: {rapeseed_ester: natural_ester}}}}
"""


def site_knowledge(text):
    Path("coilwatch-knowledge").mkdir()
    Path("coilwatch-knowledge/site.yaml").write_text(text, "utf-8")


def test_triangle_3_takes_the_zones_that_the_knowledge_gives_a_fluid():
    gases = {"ch4": 100, "c2h4": 890, "c2h2": 10}
    with pytest.raises(coilwatch.InputError, match="not one of natural_ester, sunflower_ester, synthetic_ester, sili"):
        coilwatch.duval_triangle_3(**gases, fluid="rapeseed_ester")
    site_knowledge(RAPESEED)
    assert coilwatch.duval_triangle_3(**gases, fluid="rapeseed_ester") == "T3"


def test_a_saved_life_factor_covers_the_sites_own_natural_esters():
    fit = coilwatch.fit_data("life-factor", temperature_c=[160, 170], hours=[7000, 3300], basis=["dp_200"] * 2)

    def fluids(**arguments):
        saved = yaml.safe_load(coilwatch.save_fit(fit, "ours", **arguments).read_text("utf-8"))
        return saved["rul_signatures"]["ours"]["when"]["fluid"]

    assert fluids(local="elsewhere") == ["natural_ester", "sunflower_ester"]
    site_knowledge(RAPESEED)
    assert fluids() == ["natural_ester", "sunflower_ester", "rapeseed_ester"]
    assert "rapeseed_ester" in fluids(when={"asset": ["T1"]})


def test_the_fleet_page_orders_criticality_as_the_knowledge_does():
    site_knowledge("nameplate: {criticality: {choices: {vital: []}}}")
    assets = {name: coilwatch.Asset(name, nameplate={"criticality": name}) for name in ("low", "vital", "high")}
    page = coilwatch.write_reports(coilwatch.assess_fleet(coilwatch.Fleet(assets)), "reports").read_text("utf-8")
    matrix = page.partition("Condition against criticality")[2]
    assert matrix.index(">vital<") < matrix.index(">high<") < matrix.index(">low<")
