import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

from coilwatch import Asset, Event, Fleet, History, Sample, assess_fleet, example_fleet, load_knowledge, write_reports
from reports import pages
from reports.links import page_name
from tests.assessing import ARCING_GAS, AS_OF, LOW_OXYGEN, QUIET_GAS, assessed, sample
from tests.browser import browser, page  # noqa: F401

HOSTILE = "<img src=x onerror=alert(1)>\"'/../変圧器"


class Reader(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.text += " " + data


def text_of(assessment):
    html = pages.asset_page(assessment, load_knowledge())
    return " ".join(Reader(html[html.index("<body>") :]).text.split())


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return write_reports(assess_fleet(example_fleet(AS_OF), as_of=AS_OF), tmp_path_factory.mktemp("reports")).parent


def test_every_page_is_self_contained_and_every_link_leads_to_one(demo):
    files = list(demo.iterdir())
    assert len(files) == len(example_fleet().assets) + 2
    for file in files:
        read = Reader(file.read_text(encoding="utf-8"))
        assert "script" not in read.tags
        anchors = {f"#{name}" for name in re.findall(r' id="([^"]+)"', file.read_text(encoding="utf-8"))}
        assert [link for link in read.links if link not in ("data:,", *anchors) and not (demo / link).is_file()] == []
        assert not re.search(r"\b(None|nan|inf)\b", read.text.replace("content-visibility", ""))


def test_the_fleet_page_is_worst_first(demo):
    conditions = re.findall(r'<td><span class="badge (\w+)', (demo / "index.html").read_text(encoding="utf-8"))
    assert conditions == sorted(conditions, key=["urgent", "alert", "watch", "unknown", "normal"].index)
    assert len(conditions) == len(example_fleet().assets)


def test_outage_work_is_grouped_by_site(demo):
    outages = Reader((demo / "maintenance.html").read_text(encoding="utf-8")).text.partition("Outage work, by site")[2]
    assert outages.index("South Quay") < outages.index("SQ-T1") < outages.index("Retest the bushing")
    assert "SQ-T3" not in outages


def test_an_arcing_unit_with_young_paper_does_not_look_safe():
    text = text_of(assessed(ARCING_GAS | {"furfural": 0.01}, year=2020))
    first_screen = text[: text.index("The evidence and the sources follow")]
    assert all(words in first_screen for words in ("Urgent", "Do next", "Act:", "Certainty is", "not mean that"))


def test_a_page_shows_evidence_origin_and_disagreement_without_raw_ids():
    text = text_of(assessed({"h2": 4000, "ch4": 150, "c2h6": 20, "c2h4": 8, "c2h2": 0, "acid_number": 0.02}))
    assert all(words in text for words in ("✗ differs", "model-labelled", "Idaho National Laboratory", "Not measured"))
    assert not re.search(r"[a-z]_[a-z]", text)


def test_a_year_of_daily_readings_keeps_its_peak_and_a_small_page():
    readings = [sample(days, **QUIET_GAS | LOW_OXYGEN | {"h2": 7777 if days == 1234 else 9}) for days in range(3000)]
    html = pages.asset_page(assessed(*readings), load_knowledge())
    assert ">8,000<" in html
    assert len(html) < 160_000


def test_users_text_stays_text_in_pages_and_file_names():
    nameplate = {"name": HOSTILE, "site": HOSTILE, "parent": HOSTILE}
    history = History([Sample(ARCING_GAS, file=HOSTILE, row=2)], [Event("repaired", AS_OF, HOSTILE)])
    assets = {HOSTILE: Asset(HOSTILE, nameplate=nameplate), "B": Asset("B", HOSTILE)}
    fleet = Fleet(assets, {HOSTILE: history, "B": History()}, warnings=[HOSTILE])
    write_reports(assess_fleet(fleet, as_of=AS_OF), "out")
    files = [path for path in Path().rglob("*") if path.is_file()]
    assert [path.parent.name for path in files] == ["out"] * 3
    for file in files:
        read = Reader(file.read_text(encoding="utf-8"))
        assert "img" not in read.tags
        assert HOSTILE in read.text


def test_page_names_never_collide_even_where_case_is_ignored():
    ids = ["T1", "t1", "T/1", "T 1", "T.1", "index", "INDEX", "CON", "..", "", "変圧器", "变压器", "A" * 500, "A" * 501]
    names = [page_name(each) for each in ids]
    assert len({name.lower() for name in [*names, "index.html", "con.html"]}) == len(ids) + 2
    assert all(re.fullmatch(r"[\w-]{1,90}\.html", name, re.ASCII) for name in names)


def test_a_long_fleet_runs_on_over_several_pages(monkeypatch):
    monkeypatch.setattr(pages, "ROWS_A_PAGE", 5)
    folder = write_reports(assess_fleet(example_fleet(AS_OF), as_of=AS_OF), "out").parent
    listed = {link for file in folder.glob("index*") for link in Reader(file.read_text(encoding="utf-8")).links}
    assert {page_name(key) for key in example_fleet().assets} | {"index--3.html"} <= listed


@pytest.mark.parametrize("name", ["index", "maintenance", "NB-T4", "MF-T2", "SQ-T5"])
def test_a_page_fits_a_phone_and_asks_for_nothing(demo, page, name):  # noqa: F811
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto((demo / f"{name}.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert (len(requests), complaints) == (1, [])
