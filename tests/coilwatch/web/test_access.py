from datetime import timedelta

import pytest

from coilwatch import InputError
from coilwatch.store import accounts as accounts_module
from coilwatch.web.app import API_ROUTERS, PAGE_ROUTERS, create_app
from coilwatch.web.guards import gate
from coilwatch.web.guards.access import NEEDS
from tests.coilwatch.web.support import PASSWORD, client_of, hidden, sign_in, wait_for_sweep
from tests.stores import STAMP

ROUTES = [
    (method, route) for router in (*API_ROUTERS, *PAGE_ROUTERS) for route in router.routes for method in route.methods
]
RESULTS = {"asset": "NB-T1", "results": {"h2": 11}}
ENGINEERS_ONLY = {"/asset/correct", "/asset/edit", "/asset/inspection", "/asset/event/withdraw", "/knowledge/edit"}
ENGINEERS_ONLY |= {"/asset/rename", "/asset/rename/release", "/uploads/undo", "/limits/edit", "/api/uploads/undo"}
ENGINEERS_ONLY |= {
    "/api/assets/rename",
    "/api/assets/merge",
    "/api/names/release",
    "/api/limits/set",
    "/api/limits/revert",
}
ENGINEERS_ONLY |= {f"/work/{act}" for act in ("plan", "acknowledge", "close", "reopen", "edit", "many", "new")}
ENGINEERS_ONLY |= {f"/api/work/{act}" for act in ("assign", "due", "acknowledge", "close", "reopen")}
ENGINEERS_ONLY |= {f"/api/work/{act}" for act in ("add", "edit", "acknowledge_many", "close_many")}
ENGINEERS_ONLY |= {"/release", "/release/withdraw", "/api/releases/withdraw"}
ENGINEERS_ONLY |= {"/layouts/edit", "/limits/preview", "/plans/adopt", "/plans/remove"}
ENGINEERS_TO_POST = {"/names", "/api/releases", "/plan"}


def bearer(accounts, name):
    return {"Authorization": f"Bearer {accounts.create_token(name, 'test')}"}


def test_every_route_turns_a_stranger_away(client, accounts):
    for method, route in ROUTES:
        answer = client.request(method, route.path, follow_redirects=False)
        if route.path not in ("/login", "/style.css"):
            assert answer.status_code == 401 or answer.headers["location"].startswith("/login?next="), route.path


def test_a_viewer_changes_nothing_and_a_technician_leaves_engineers_work_alone(client, accounts):
    viewer, technician = bearer(accounts, "viewer"), bearer(accounts, "technician")
    for method, route in ROUTES:
        assert route.endpoint in NEEDS, route.path
        if method == "POST" and route.path not in ("/login", "/logout"):
            assert client.post(route.path, headers=viewer).status_code == 403, route.path
        refused = client.request(method, route.path, headers=technician, follow_redirects=False).status_code == 403
        is_for_engineers = route.path in ENGINEERS_ONLY or (method == "POST" and route.path in ENGINEERS_TO_POST)
        assert refused == is_for_engineers, route.path


def test_a_route_that_names_no_role_is_refused_to_all(client):
    client.app.get("/forgotten")(lambda: "secret")
    assert client.get("/forgotten").status_code == 403


@pytest.mark.parametrize("host", ["example.org", "localhost.example.org", "example.org@localhost", "192.0.2.1", "[::"])
def test_a_foreign_host_header_is_refused(client, host):
    assert client.get("/", headers={"Host": host}).status_code == 400


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.org"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:81"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_cross_site_post_is_refused_even_without_users(client, headers):
    assert client.post("/api/results", json=RESULTS, headers=headers).status_code == 403
    assert client.post("/api/results", json=RESULTS, headers={"Origin": "http://127.0.0.1"}).status_code == 200


def test_no_login_mode_does_not_reach_through_a_proxy(client):
    assert client.get("/api/assets", headers={"X-Forwarded-For": "192.0.2.1"}).status_code == 401


@pytest.mark.parametrize("options", [{"host": "0.0.0.0"}, {"public_hosts": ["coilwatch.example.org"]}])
def test_serving_beyond_this_machine_needs_users(store, options):
    with pytest.raises(InputError, match="add a user"):
        create_app(store, **options)


def test_behind_a_proxy_its_name_is_accepted_and_the_cookie_is_secure(store, accounts):
    client = client_of(store, public_hosts=["coilwatch.example.org"])
    client.base_url = "https://coilwatch.example.org"
    cookie = sign_in(client, "Viewer").headers["set-cookie"]
    assert all(flag in cookie for flag in ("Secure", "HttpOnly", "SameSite=lax"))
    assert client.get("/api/assets").status_code == 200


def test_disabling_every_user_does_not_open_the_door(client, accounts):
    for name, _, _ in accounts.users():
        accounts.change_user(name, disabled=True)
    assert client.get("/api/assets").status_code == 401
    assert sign_in(client, "engineer").status_code == 401


def test_a_sessions_form_needs_its_secret_and_the_change_bears_its_name(client, store, accounts):
    sign_in(client, "technician")
    address, fields = "/asset/enter?id=NB-T1&form=walk_down", {"result.pump_noise": "abnormal"}
    assert client.post(address, data=fields).status_code == 403
    assert client.post("/api/results", json=RESULTS).status_code == 403
    assert client.post(address, data=fields | {"csrf": hidden(client.get(address), "csrf")}).status_code == 200
    assert store.logbook("NB-T1").samples[-1].change.who == "technician"


@pytest.mark.parametrize("change", [{"password": PASSWORD + "!"}, {"disabled": True}, {"role": "viewer"}, None])
def test_a_session_ends_when_its_user_changes_or_its_time_is_up(client, accounts, monkeypatch, change):
    sign_in(client, "engineer")
    assert client.get("/api/assets").status_code == 200
    if change:
        accounts.change_user("engineer", **change)
    else:
        later = accounts_module.utc_now() + timedelta(hours=13)
        monkeypatch.setattr(accounts_module, "utc_now", lambda: later)
    assert client.get("/api/assets").status_code == 401


def test_a_revoked_token_stops_working_and_no_secret_is_stored(client, store, accounts):
    headers = bearer(accounts, "technician")
    assert client.post("/api/results", json=RESULTS, headers=headers).status_code == 200
    accounts.revoke_token(accounts.tokens()[0][0])
    assert client.get("/api/assets", headers=headers).status_code == 401
    stored = b"".join(file.read_bytes() for file in store.database.file.parent.glob("fleet.db*"))
    assert b"$argon2id$" in stored
    assert PASSWORD.encode() not in stored
    assert headers["Authorization"].split()[1].encode() not in stored


def test_guessing_is_cut_off_for_a_while(client, accounts, monkeypatch):
    assert [sign_in(client, "viewer", "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
    assert sign_in(client, "viewer").status_code == 429
    assert sign_in(client, "engineer").status_code == 303
    later = accounts_module.utc_now() + timedelta(minutes=16)
    monkeypatch.setattr(accounts_module, "utc_now", lambda: later)
    assert sign_in(client, "viewer").status_code == 303


def test_signing_in_leads_only_to_this_site(client, accounts):
    targets = ["/asset?id=T1", "//example.org", "/\\example.org", "https://example.org", "/\t/example.org"]
    assert [sign_in(client, "viewer", next=each).headers["location"] for each in targets] == [targets[0], *"////"]


def test_an_oversized_request_is_refused_with_or_without_a_stated_length(client):
    body = b" " * (gate.MAX_BODY_BYTES + 1)
    assert client.post("/api/results", content=body).status_code == 413
    assert client.post("/api/results", content=iter([body])).status_code == 413


def test_a_form_sent_after_the_sign_in_has_ended_is_handed_back_and_saves_nothing(client, accounts, store):
    address, browser = "/asset/enter?id=NB-T1&form=oil_sample", {"Accept": "text/html"}
    samples = len(store.load("NB-T1")[1].samples)
    typed = {"result.h2": "917", "key": "k", "csrf": "of the lapsed sign-in"}
    for method, route in ROUTES:
        if method == "POST" and route.path != "/login":
            assert client.post(route.path, data=typed, headers=browser).status_code == 401, route.path
    page = client.post(address, data=typed, headers=browser)
    assert (page.status_code, hidden(page, "result.h2")) == (401, "917")
    sign_in(client, "technician")
    page = client.post(address, data=typed, headers=browser)
    assert (page.status_code, len(store.load("NB-T1")[1].samples)) == (403, samples)
    client.post(address, data=typed | {"csrf": hidden(page, "csrf")}, headers=browser)
    assert store.load("NB-T1")[1].samples[-1].values == {"h2": 917}


@pytest.mark.parametrize(("role", "kv"), [("technician", 69), ("engineer", 500)])
def test_only_an_engineers_upload_changes_a_nameplate(client, accounts, store, role, kv):
    store.edit_asset("NB-T1", {"kv": 69.0}, STAMP)
    headers = bearer(accounts, role)
    preview = client.post("/upload", files={"files": ("a.csv", "asset,kv,model\nNB-T1,500,X\n")}, headers=headers)
    client.post("/upload/accept", data={"upload": hidden(preview, "upload")}, headers=headers)
    client.headers.update(headers)
    wait_for_sweep(client)
    assert store.asset("NB-T1").nameplate["kv"] == kv
