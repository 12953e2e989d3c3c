import json
import random
from datetime import date, timedelta

from coilwatch import assess_fleet
from tests.coilwatch.web.support import HOSTILE, wait_for_sweep


def test_the_api_gives_the_engines_own_assessment(client, store):
    worst = assess_fleet(store.fleet()).assets[0]
    assert client.get("/api/assets?limit=1").json()["assets"][0]["id"] == worst.id
    assert client.get("/api/assessment", params={"asset": worst.id}).json() == worst.to_dict()


def test_a_monitor_adds_an_asset_and_posts_results_once(client, store):
    assert client.post(
        "/api/assets", json={"id": HOSTILE, "nameplate": {"kv": 13.8, "year": 1990, "indoor": True}}
    ).is_success
    assert store.asset(HOSTILE).nameplate == {"kv": 13.8, "year": 1990, "indoor": True}
    body = {"asset": HOSTILE, "date": "2026-01-05", "results": {"h2": 1.234, "Acetylene": 480, "2FAL": "80 ppb"}}
    first, again = (client.post("/api/results", json=body, headers={"Idempotency-Key": "a"}).json() for _ in range(2))
    assert (first["saved"], again["saved"], first["assessment"]["condition"]) == (True, False, "urgent")
    assert [sample.values for sample in store.load(HOSTILE)[1].samples] == [
        {"h2": 1.234, "c2h2": 480, "furfural": 0.08}
    ]
    assert client.post("/api/sweep").status_code == 202
    assert wait_for_sweep(client)["problem"] == ""


def test_a_refusal_names_its_cause(client):
    assert client.post("/api/results", json={"asset": "absent", "results": {"h2": 1}}).status_code == 404
    refused = client.post("/api/results", json={"asset": "NB-T1", "results": {"h2": -1, "acetylen3": 2}})
    assert refused.status_code == 422
    assert "h2" in refused.json()["detail"]
    assert "c2h2" in refused.json()["detail"]


def test_odd_bodies_are_answered_without_a_server_error(client):
    odd = [
        None,
        True,
        -1,
        1e308,
        float("nan"),
        10**30,
        "",
        " ",
        "\x00",
        "\ud800",
        "x" * 300,
        "0001-01-01T00:00+14:00",
        [],
        {},
    ]
    odd += [{"h2": value} for value in odd] + [{"": 1}, {"type": 1}, "9999-12-31T23:59-14:00", "NB-T1"]
    sound = {
        "/api/results": {"asset": "NB-T1", "results": {"h2": 5}, "date": "2026-01-01"},
        "/api/events": {"asset": "NB-T1", "event": "repaired", "date": "2026-01-01", "note": ""},
        "/api/assets": {"id": "new", "type": "transformer", "nameplate": {}},
    }
    assert set(sound) < set(client.get("/openapi.json").json()["paths"])
    generator, statuses = random.Random(3), set()
    for _ in range(250):
        path, body = generator.choice(list(sound.items()))
        text = json.dumps(body | {generator.choice(list(body)): generator.choice(odd)})
        statuses.add(client.post(path, content=text, headers={"Content-Type": "application/json"}).status_code)
    assert statuses == {200, 404, 422}


def test_numbers_keep_their_digits_and_a_date_must_look_like_one(client, store):
    client.post("/api/assets", json={"id": "Q", "nameplate": {"serial": 123456, "unit": 2, "mva": 1.234}})
    assert store.asset("Q").nameplate == {"serial": "123456", "unit": "2", "mva": 1.234}
    client.post("/api/results", json={"asset": "Q", "results": {"furfural": 0.00001, "h2": 1234.567}})
    assert store.load("Q")[1].samples[0].values == {"furfural": 0.00001, "h2": 1234.567}
    for day in ("20261201", 20261201):
        assert client.post("/api/results", json={"asset": "Q", "results": {"h2": 5}, "date": day}).status_code == 422


def test_an_entry_says_when_it_does_not_count_yet_or_has_a_rival(client):
    def enter(day, c2h2):
        results = {"h2": 300, "ch4": 80, "c2h6": 10, "c2h4": 120, "c2h2": c2h2}
        return client.post("/api/results", json={"asset": "NB-T1", "results": results, "date": str(day)}).json()

    tomorrow = date.today() + timedelta(1)
    expected = f"only from {tomorrow.day} {tomorrow:%b %Y}, when the condition will be urgent"
    assert expected in enter(tomorrow, 90)["changes"][-1]
    assert "of dissolved gases, the higher" in enter(tomorrow, 0)["changes"][-1]
