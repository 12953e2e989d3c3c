"""A transformer shows its compartments' alarms, and faults stand apart from upkeep. The cases are simulated."""

import csv
import json
import re
from datetime import date
from pathlib import Path

import pytest

import coilwatch
from coilwatch.output.notices.text import notice_text, notice_title
from coilwatch.store.database.tables.notices import NOTICE, RECEIVER
from tests.coilwatch.web.support import client_of
from tests.stories import ARC, CLEAN, ago, rec, run, shown, write_rows

HEADER = "asset,type,parent,switching,date,h2,ch4,c2h6,c2h4,c2h2"
QUIET = [
    f"T1,transformer,,,{ago(30)},9,4,3,2,0",
    f"SEL1,tap_changer,T1,selector,{ago(400)},9,3,3,10,0",
    f"SEL1,tap_changer,T1,selector,{ago(200)},9,1,3,2,0",
]
ARCING = f"SEL1,tap_changer,T1,selector,{ago(20)},9000,1000,200,3000,20000"
ARC_IN_SELECTOR = f"record SEL1 h2=9000 ch4=1000 c2h6=200 c2h4=3000 c2h2=20000 --date {ago(20)}"
TRACE = "h2=9 ch4=4 c2h6=3 c2h4=2 c2h2=2"


def store_rows(rows):
    write_rows(rows, HEADER)
    run("import rows.csv", "sweep")


def of_t1(command):
    return next(each for each in json.loads(run(command))["assets"] if each["id"] == "T1")


def page_text(address):
    with coilwatch.Store("coilwatch.db") as store:
        answer = client_of(store).get(address)
    assert answer.status_code == 200
    return answer.text


def keep_notices():
    with coilwatch.Store("coilwatch.db") as store, store.database.writing() as connection:
        connection.execute(RECEIVER.insert().values(name="mailbox"))


def notices():
    with coilwatch.Store("coilwatch.db") as store, store.database.reading() as connection:
        return [json.loads(row.content) for row in connection.execute(NOTICE.select().order_by(NOTICE.c.id))]


def assert_carries_the_selector(view):
    (part,) = view["parts"]
    assert (view["condition"], view["instructions"]) == ("normal", [])
    assert (part["id"], part["condition"]) == ("SEL1", "urgent")
    assert "take_out_of_service" in [each["id"] for each in part["instructions"]]


def test_a_file_gives_the_parts_however_far_apart_their_rows_lie():
    others = [f"U{number},transformer,,,{ago(30)},9,4,3,2,0" for number in range(260)]
    write_rows([QUIET[0], *others, *QUIET[1:], ARCING], HEADER)
    assert_carries_the_selector(of_t1("assess rows.csv --json --workers 1"))


def test_the_ranking_and_the_reports_of_a_file_name_the_selector_beside_its_transformer():
    write_rows([*QUIET, ARCING], HEADER)
    assert "Compartment SEL1 is urgent" in run("assess rows.csv --out pages")
    page = Path("pages/T1.html").read_text(encoding="utf-8")
    assert page.index("strip compartment-alarm act") < page.index("Do next")
    assert 'Compartment <a href="SEL1.html">' in Path("pages/index.html").read_text(encoding="utf-8")


def test_a_store_follows_a_change_of_the_compartment_alone():
    store_rows(QUIET)
    assert [part["condition"] for part in of_t1("list --json")["parts"]] == ["normal"]
    run(ARC_IN_SELECTOR)
    for view in (shown(), of_t1("list --json"), of_t1("sweep --json"), of_t1(f"list --json --as-of {date.today()}")):
        assert_carries_the_selector(view)
    assert_carries_the_selector(json.loads(page_text("/api/assessment?asset=T1")))
    assert shown(f"--as-of {ago(25)}")["parts"][0]["condition"] == "normal"
    assert {item["asset"] for item in json.loads(run("work list --json"))["items"]} == {"SEL1"}


def test_a_store_and_a_file_give_the_same_parts():
    store_rows([*QUIET, ARCING])
    assert shown()["parts"] == of_t1("assess rows.csv --json")["parts"] == of_t1("list --json")["parts"]


def test_every_view_of_the_transformer_gives_its_selectors_instruction():
    store_rows([*QUIET, ARCING])
    order = shown()["parts"][0]["instructions"][0]["text"]
    for command in ("show T1", "list --condition normal", "work list T1", rec(1, "water=5")):
        assert order in run(command), command
    for address in ("/asset?id=T1", "/asset/history?id=T1", "/asset/enter?id=T1&form=oil_sample"):
        assert page_text(address).count(order) == 1, address
    assert "Compartment SEL1 is urgent" in page_text("/round?form=walk_down&site=")
    assert "id=SEL1" in page_text("/?condition=normal").partition("<table")[2]
    run("report T1 --out pages", "list --export fleet.csv")
    assert order in Path("pages/T1.html").read_text(encoding="utf-8")
    assert Path("pages/SEL1.html").exists()
    rows = csv.DictReader(Path("fleet.csv").read_text(encoding="utf-8-sig").splitlines())
    assert order in next(row for row in rows if row["Asset"] == "T1")["Compartments"]


def test_parts_follow_a_new_name_and_end_with_retiring():
    store_rows([*QUIET, ARCING])
    run("rename T1 T9 --why renumbered")
    assert_carries_the_selector(json.loads(run("show T9 --json")))
    run("release SEL1 --why exchanged --despite-checks", "event SEL1 retired")
    assert json.loads(run("show T9 --json"))["parts"] == []
    assert [each["parts"] for each in json.loads(run("list --json"))["assets"]] == [[]]


def test_nameplates_that_name_each_other_are_assessed():
    write_rows([f"T1,transformer,T2,,{ago(30)},9,4,3,2,0", f"T2,transformer,T1,,{ago(30)},9,4,3,2,0"], HEADER)
    assert [part["id"] for part in of_t1("assess rows.csv --json")["parts"]] == ["T2"]


def test_one_notice_tells_of_a_compartment_and_names_its_transformer():
    store_rows(QUIET)
    keep_notices()
    run(ARC_IN_SELECTOR, "sweep")
    (notice,) = notices()
    assert notice_title(notice).startswith("Coilwatch: SEL1, part of T1, is urgent.")
    run(rec(1, ARC))
    assert "Its compartment SEL1 is urgent" in notice_text(notices()[1])


def listed(options):
    return [each["id"] for each in json.loads(run(f"list --json {options}"))["assets"]]


@pytest.fixture
def wet_units():
    """T1 and T2 are both on alert for oil to dry, and T1 also has its first trace of acetylene."""
    for name in ("T1", "T2"):
        run(f"record {name} {CLEAN} --date {ago(200)}", f"record {name} water=90 breakdown_voltage=9 --date {ago(9)}")
    run("sweep")
    keep_notices()
    run(rec(5, TRACE), "sweep")


def test_a_trace_of_acetylene_is_not_lost_behind_oil_to_dry(wet_units):
    view = of_t1("list --json")
    assert (view["kind"], view["other_fault"].split(",")[0]) == ("upkeep", "Possibly slight or past sparking")
    assert (listed("--kind fault"), listed("--kind upkeep")) == (["T1"], ["T2"])
    assert run("list").count("Also a fault") == 1
    assert "id=T2" not in page_text("/?kind=fault")
    assert "id=T1" in page_text("/?kind=fault")
    assert [each["id"] for each in json.loads(page_text("/api/assets?kind=upkeep"))["assets"]] == ["T2"]
    assert f'{view["other_fault"]} <span class="muted small">fault' in page_text("/asset?id=T1")
    assert "<h2>Upkeep</h2>" in page_text("/asset?id=T1&tab=diagnosis")


def test_a_first_fault_is_notified_once_though_the_condition_stays(wet_units):
    run("sweep")
    (notice,) = notices()
    assert (notice["asset"], notice["condition"]) == ("T1", notice["previous_condition"])
    assert "Also a fault: possibly slight or past sparking" in notice_title(notice)


def test_work_and_maintenance_keep_faults_apart(wet_units):
    (item,) = json.loads(run("work list --kind fault --json"))["items"]
    assert (item["asset"], item["kind"]) == ("T1", "fault")
    assert "id=T2" not in page_text("/work?kind=fault")
    assert json.loads(page_text("/api/work?kind=fault"))["total"] == 1
    assert re.search(r"Faults\n.*\(T1\)\n\nUpkeep\n.*2 units", run("maintenance"))
    assert "Faults at alert or watch: 1<" in page_text("/maintenance")


def test_people_see_words_and_programs_get_the_score():
    changes = run(rec(200, CLEAN), rec(5, ARC))
    fault = shown()["faults"][0]
    assert fault["score"] > 0.5
    assert f"{fault['title']}: now likely (was: unlikely)." in changes
    assert f"{fault['title']}: likely" in run("show T1")
    assert '<span class="likelihood">Likely</span>' in page_text("/asset?id=T1&tab=diagnosis")
    for text in (changes, run("show T1"), run(f"confirm T1 {fault['id']}"), run("history T1")):
        assert not re.search(r"score \d", text)
    assert "score" not in page_text("/asset/history?id=T1")


def test_the_test_plan_is_numbered_and_routine_tests_stand_apart():
    run(rec(200, CLEAN), rec(5, ARC))
    view = shown()
    plan, routine = run("show T1").split("Test next\n")[1].split("Routine tests that are due\n")
    on_page = page_text("/asset?id=T1&tab=diagnosis").split("Routine tests that are due")[1].split("</section>")[0]
    assert f"  2. {view['next_exams'][1]['title']}" in plan
    assert view["routine_exams"]
    for advice in view["routine_exams"]:
        assert advice["title"] in routine
        assert advice["title"] in on_page
        assert advice["title"] not in plan
