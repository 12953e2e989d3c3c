import random

import pytest
import yaml

from signatures.loader import MASTER_FOLDER, load_knowledge
from signatures.yaml_reader import KnowledgeError, read_text
from tests.assessing import knowledge_with

NEW_FAULT = """\
faults:
  oil.foaming:
    title: Foaming
    description: Froth in the sight glass.
    severity: low
    action: Look for an air leak.
    origin: {source: Our own records}
    features:
      pump_noise: {value: abnormal, effectiveness: low}
"""


def test_a_local_file_adds_changes_and_removes():
    knowledge = knowledge_with(NEW_FAULT + "  oil.acidity: {severity: high}\n  oil.arcing: null\n")
    assert knowledge.faults["oil.foaming"].title == "Foaming"
    assert knowledge.faults["oil.acidity"].severity == "high"
    assert "acid_number" in knowledge.faults["oil.acidity"].features
    assert "oil.arcing" not in knowledge.faults
    assert knowledge.local["faults.oil.foaming"] == "local.yaml"
    assert knowledge.version != load_knowledge().version


def test_aliases_and_merge_keys_are_written_out_as_pyyaml_writes_them():
    text = "a: &a {x: 1, y: [2.5, null]}\nb: &b {<<: *a, z: true, x: '3'}\nc: {w: *a, <<: [{z: 4}, *b]}"
    assert repr(read_text(text, "local.yaml").content) == repr(yaml.safe_load(text))


def test_the_master_is_left_as_it_was():
    knowledge_with("faults: {oil.acidity: {severity: critical}}")
    assert knowledge_with("settings: {gas_standard: iec}").faults["oil.acidity"].severity == "medium"


def test_aliases_add_up():
    aliases = knowledge_with("exams: {h2: {aliases: [Waterstof lab B]}}").exams["h2"].aliases
    assert aliases == [*load_knowledge().exams["h2"].aliases, "Waterstof lab B"]


def test_later_files_of_a_folder_win(tmp_path):
    (tmp_path / "a.yaml").write_text("settings: {gas_standard: iec}")
    (tmp_path / "b.yml").write_text("settings: {gas_standard: ieee_2008}", encoding="utf-16")
    assert load_knowledge(tmp_path).settings.gas_standard == "ieee_2008"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            NEW_FAULT.replace("severity: low", "severity: awful"),
            r"local.yaml:5: faults.oil.foaming.severity: .*'awful'",
        ),
        (NEW_FAULT.replace("    title: Foaming\n", ""), r"local.yaml:2: faults.oil.foaming.title: is required"),
        (NEW_FAULT.replace("pump_noise", "pump_nose"), r"local.yaml:9: .*did you mean `pump_noise`"),
        (NEW_FAULT.replace("value: abnormal", "value: normal"), r"local.yaml:9: .*not marginal"),
        (NEW_FAULT.replace("oil.foaming", "lid.foaming"), r"local.yaml:2: .*no component `lid`"),
        (NEW_FAULT + "    title: Again\n", r"local.yaml:10: `title` is given twice \(first on line 3\)"),
        ("\nexams:\n  water:\n    colour: blue\n", r"local.yaml:4: exams.water.colour: is not a known field"),
        ("fautls: {}", r"local.yaml:1: unknown section `fautls`; did you mean `faults`"),
        ("format: 4", r"local.yaml:1: format 4"),
        ("a: [1\nb: 2", r"local.yaml:2: not valid YAML"),
        ("planning: {repair_cost: {bushing: {amount: 25,000}}}", r"local.yaml:1: `25,000` has a comma"),
        ("\nplanning: {lead_time_years: 1,5}", r"local.yaml:2: `1,5` has a comma"),
        ("planning: {discount_rate:0.05}", r"local.yaml:1: `discount_rate:0.05` needs a plain space"),
        ("planning:\n\tcurrency: EUR", r"local.yaml:2: .*indent with spaces"),
        ("planning:\n  currency:\xa0EUR\n  discount_rate: 0.05", r"local.yaml:3: .*no-break space"),
        ("just some prose", r"local.yaml:1: expected sections"),
        ("exams: {h2: {worst_of: [h2_and_c2h2]}}", r"local.yaml:1: .*circle"),
        ("faults: {oil.acidity: {when: {fluid: [minerel]}}}", r"local.yaml:1: .*did you mean `mineral`"),
        ("faults: {oil.acidity: {when: {kv: [high]}}}", r"local.yaml:1: .*is a number"),
        ("faults: {oil.acidity: {when: {fluid: {above: 3}}}}", r"local.yaml:1: .*list of words"),
        ("exams: {dp: {limits: [{below: {marginal: 1, abnormal: 2}, origin: {source: x}}]}}", r"further out"),
        ("ranking: {leak: 0}", r"local.yaml:1: ranking.leak"),
        ("exams: {co: null}", r"local.yaml:1: .*`co`"),
    ],
)
def test_an_error_names_the_file_and_line(text, message):
    with pytest.raises(KnowledgeError, match=message):
        knowledge_with(text)


def test_yaml_never_runs_code(tmp_path):
    with pytest.raises(KnowledgeError, match="not allowed"):
        knowledge_with(f"sources: !!python/object/apply:os.mkdir ['{tmp_path / 'made'}']")
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: " + "[" * 100_000, "nest(ed more than|ing depth)"),
        (
            "a: &a [x, x]\n"
            + "".join(f"{chr(98 + i)}: &{chr(98 + i)} [{f'*{chr(97 + i)}, ' * 9}]\n" for i in range(20)),
            "aliases",
        ),
        ("a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}]\n" for i in range(200)), "nested more than"),
        ("a: &a [*a]", "finished anchor"),
        ("# " + "x" * 5_000_001, "larger than"),
    ],
    ids=["deep", "alias bomb", "deep by alias", "self-reference", "large"],
)
def test_oversized_yaml_is_refused(text, message):
    with pytest.raises(KnowledgeError, match=message):
        knowledge_with(text)


def test_words_that_yaml_1_1_would_change_stay_text():
    assert knowledge_with("grade_words: {no: normal, on: abnormal}").grade_of_word("pump_leakage", "No") == "normal"


def test_damaged_files_are_refused_or_read_but_never_crash():
    generator = random.Random(5)
    texts = [(MASTER_FOLDER / name).read_bytes() for name in ("ranking.yaml", "exams_gas.yaml", "site.yaml")]
    refused = 0
    for _ in range(40):
        damaged = bytearray(generator.choice(texts))
        for _ in range(generator.randint(1, 4)):
            damaged[generator.randrange(len(damaged))] = generator.choice(b"\x00\xff:[]{}&*!-\n 0a")
        try:
            knowledge_with(bytes(damaged))
        except KnowledgeError as error:
            assert str(error).startswith("local.yaml")
            refused += 1
    assert refused > 20


def test_a_file_in_a_code_page_is_refused_at_its_first_accent(tmp_path):
    (tmp_path / "site.yaml").write_text("planning:\n  currency: €\n", encoding="cp1252")
    with pytest.raises(KnowledgeError, match=r"site.yaml:2: .*save it as UTF-8"):
        load_knowledge(tmp_path)
