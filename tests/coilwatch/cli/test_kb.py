from pathlib import Path

from coilwatch.knowledge.local import load_knowledge
from tests.cli import coilwatch, coilwatch_json
from tests.signatures.published import PUBLISHED

LOCAL = """\
settings: {gas_standard: iec}
sources: {notes: "1e3"}
faults:
  oil.arcing: null
  oil.acidity: {severity: high}
  oil.foaming:
    title: Schäumen
    description: Froth in the sight glass.
    severity: low
    action: Look for an air leak.
    origin: {source: notes}
    features: {pump_noise: {value: abnormal, effectiveness: low}}
"""


def write_local(folder, text=LOCAL):
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "ours.yaml").write_text(text, encoding="utf-8")


def test_list_and_show():
    listing = coilwatch("kb", "list").stdout
    assert all(key in listing for key in PUBLISHED)
    assert "model-labelled" in listing
    assert "acid_number" in coilwatch_json("kb", "show", "oil.acidity")["features"]
    assert "did you mean oil.acidity" in coilwatch("kb", "show", "oil.acidty", expect=2).stderr


def test_check_names_the_file_and_line():
    assert "is valid" in coilwatch("kb", "check").stdout
    write_local("coilwatch-knowledge", LOCAL.replace("severity: low", "severity: dire"))
    assert "ours.yaml:9" in coilwatch("kb", "check", expect=2).stderr


def test_a_bundle_carries_signatures_but_not_settings_and_is_saved_only_on_consent():
    write_local("first")
    coilwatch("kb", "export", "bundle.yaml", "--knowledge", "first")
    preview = coilwatch("kb", "import", "bundle.yaml").stdout
    assert '~ faults.oil.acidity.severity: "medium" -> "high"' in preview
    assert "+ faults.oil.foaming" in preview
    assert "- faults.oil.arcing" in preview
    assert not Path("coilwatch-knowledge").exists()

    coilwatch("kb", "import", "bundle.yaml", "--yes")
    sent, received = load_knowledge("first"), load_knowledge()
    assert (received.faults, received.sources) == (sent.faults, sent.sources)
    assert received.settings.gas_standard == "ieee_2019"


def test_a_broken_bundle_changes_nothing():
    Path("bundle.yaml").write_text(LOCAL.replace("pump_noise", "pump_nose"), encoding="utf-8")
    assert "bundle.yaml:12" in coilwatch("kb", "import", "bundle.yaml", "--yes", expect=2).stderr
    assert not Path("coilwatch-knowledge").exists()


def test_importing_a_newer_bundle_keeps_the_one_it_replaces():
    for severity in ("high", "critical"):
        Path("bundle.yaml").write_text(f"faults: {{oil.acidity: {{severity: {severity}}}}}")
        coilwatch("kb", "import", "bundle.yaml", "--yes")
    assert load_knowledge().faults["oil.acidity"].severity == "critical"
    assert "high" in Path("coilwatch-knowledge/imported-bundle.yaml.1").read_text()
