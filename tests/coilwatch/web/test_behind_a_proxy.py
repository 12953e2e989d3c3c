"""The app as a proxy shows it: under a sub-path, with a Host that may be rewritten, and to a load balancer."""

import re
from html.parser import HTMLParser
from importlib.resources import files
from urllib.parse import parse_qs, urljoin, urlsplit

import httpx
import pytest
from playwright.sync_api import expect

import coilwatch
from benchmarks.serving import serving
from benchmarks.slow_link import link_to
from coilwatch.store.accounts import Accounts
from tests.browser import browser, page  # noqa: F401
from tests.coilwatch.web.support import PASSWORD, client_of, hidden

ROOT = "/tools/coilwatch"
SIGN_IN = {"name": "engineer", "password": PASSWORD}


class Addresses(HTMLParser):
    """Finds the addresses of a page, in whichever attribute they stand."""

    def __init__(self, html):
        super().__init__()
        self.links, self.others = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name in ("href", "src") and value:
                self.links.append(value)
            elif name not in ("value", "aria-keyshortcuts") and value and re.match(r"/[a-z?]|/$", value):
                self.others.append(value)


def kind_of(address):
    parts = urlsplit(address)
    query = parse_qs(parts.query)
    is_overview = parts.path.endswith("/asset") and list(query) == ["id"]  # Each asset's has other parts.
    return parts.path, *(str(query.get(name)) for name in ("form", "section", "tab")), is_overview and query["id"][0]


def test_no_address_of_any_page_leaves_the_sub_path():
    strays, seen = set(), set()
    with serving("--demo", "--sub-path", ROOT) as address, httpx.Client(trust_env=False, timeout=120) as client:
        assert address.endswith(ROOT)
        site = address.removesuffix(ROOT)
        waiting = [f"{address}{path}" for path in ("/", "/asset?id=MF-T1", "/asset?id=absent", "/login", "/offline")]
        while waiting:
            link = waiting.pop(0)
            if kind_of(link) in seen or "export=" in link:
                continue
            seen.add(kind_of(link))
            answer = client.get(link)
            assert answer.status_code < 500, link
            found = Addresses(answer.text if "text/html" in answer.headers.get("content-type", "") else "")
            if answer.is_redirect:
                found.links.append(answer.headers["location"])
            for each in (*found.links, *found.others):
                whole = urljoin(link, each).partition("#")[0]
                if whole.startswith(site) and not whole.startswith(f"{address}/"):
                    strays.add(f"{urlsplit(link).path}: {each}")
                elif whole.startswith(site) and each in found.links:
                    waiting.append(whole)
    paths = {kind[0].removeprefix(ROOT) for kind in seen}
    assert {"/asset/enter", "/asset/history", "/limits/table", "/work/item", "/plan", "/style.css"} <= paths
    assert not strays, "\n".join(sorted(strays))


def test_no_template_has_a_literal_address():
    """The crawl cannot reach the pages that answer a form."""
    literal = re.compile(r"""(?:href|src|action)=["']/[^"']*""")
    templates = files("coilwatch.web").joinpath("templates").rglob("*.html")
    assert [(each.name, found) for each in templates for found in literal.findall(each.read_text("utf-8"))] == []


@pytest.mark.parametrize("passed_on", [ROOT, ""], ids=["kept by the proxy", "stripped by the proxy"])
def test_signing_in_and_out_stays_under_the_sub_path(store, accounts, passed_on):
    client = client_of(store, sub_path=f"{ROOT}/")
    client.follow_redirects = False
    to_sign_in = client.get(f"{passed_on}/work?show=all").headers["location"]
    assert to_sign_in.startswith(f"{ROOT}/login?")
    form = client.get(to_sign_in)
    for wanted in (hidden(form, "next"), f"{ROOT}/work?show=all"):  # The phone's script sends the whole path.
        signed_in = client.post(f"{passed_on}/login", data={**SIGN_IN, "next": wanted})
        assert signed_in.headers["location"] == f"{ROOT}/work?show=all"
    assert f"Path={ROOT}/;" in signed_in.headers["set-cookie"]
    assert client.get(ROOT).headers["location"] == f"{ROOT}/"
    assert client.get(f"{ROOT}/openapi.json").json()["servers"] == [{"url": ROOT}]
    signed_out = client.post(f"{ROOT}/logout", data={"csrf": hidden(client.get(f"{ROOT}/"), "csrf")})
    assert (signed_out.headers["location"], dict(client.cookies)) == (f"{ROOT}/login", {})
    assert client.get(f"{passed_on}/api/assets").status_code == 401


@pytest.mark.parametrize("sub_path", ["/work", "api", "/a b", "/a/../b", "/a//b", "/a?b", "https://example.org/a"])
def test_a_sub_path_that_cannot_work_is_refused(empty_store, sub_path):
    with pytest.raises(coilwatch.InputError, match="sub-path"):
        client_of(empty_store, sub_path=sub_path)


def test_a_form_that_a_phone_has_kept_is_sent_under_the_sub_path(tmp_path, page):  # noqa: F811
    with coilwatch.Store(tmp_path / "fleet.db", create=True) as store:
        coilwatch.record_results(store, None, "T1", {"top_oil_gauge": 60}, taken="2025-01-01", create={"site": "Yard"})
        Accounts(store.database).add_user("engineer", PASSWORD, "engineer")
        with (
            serving("--db", tmp_path / "fleet.db", "--sub-path", ROOT) as address,
            link_to(address.removesuffix(ROOT)) as link,
        ):
            asked = []
            page.context.on("request", lambda request: asked.append(urlsplit(request.url).path))
            page.goto(f"{link.address}{ROOT}/round?site=Yard")
            page.get_by_label("Name").fill("engineer")
            page.get_by_label("Password").fill(PASSWORD)
            page.click("button:text('Sign in')")
            expect(page.locator("#kept-forms")).to_have_text("The forms work without a connection.", timeout=30_000)
            link.is_down = True
            page.context.set_offline(True)
            page.click("text=Next: T1")
            page.fill("[name='result.top_oil_gauge']", "61")
            page.click("button:text-is('Save')")
            expect(page.locator("#outbox")).to_contain_text("1 entry not sent yet", timeout=30_000)
            link.is_down = False
            page.context.set_offline(False)
            expect(page.locator("#outbox")).to_contain_text("1 entry sent", timeout=30_000)
        assert store.load("T1")[1].samples[-1].values == {"top_oil_gauge": 61}
    assert [path for path in asked if path.startswith("/") and not path.startswith(f"{ROOT}/")] == []


@pytest.mark.parametrize("host", ["127.0.0.1:8000", "fleet.example.org"], ids=["its own address", "no port"])
@pytest.mark.parametrize("over_https", [{"Sec-Fetch-Site": "same-origin"}, {}])
def test_signing_in_through_a_proxy_that_rewrites_host_says_why_it_fails(store, accounts, host, over_https):
    client = client_of(store, public_hosts=["fleet.example.org"])
    headers = {"Origin": "https://fleet.example.org:8443", "Host": host, **over_https}
    refused = client.post("/login", data=SIGN_IN, headers=headers, follow_redirects=False)
    assert refused.status_code == 403
    assert f"came with the Host '{host}'" in refused.text
    assert "proxy_set_header Host $http_host" in refused.text
    headers["Host"] = "fleet.example.org:8443"
    assert client.post("/login", data=SIGN_IN, headers=headers, follow_redirects=False).status_code == 303


def test_another_site_is_not_told_of_proxies(client):
    refused = client.post("/sweep", headers={"Origin": "https://other.example", "Sec-Fetch-Site": "cross-site"})
    assert refused.json() == {"detail": "A request from another site was refused."}


@pytest.mark.parametrize("path", ["/health", "/api/health"])
def test_health_answers_head_as_it_does_get(empty_store, path):
    client = client_of(empty_store)
    assert client.head(path).status_code == 200
    assert client.head(f"{path}?max_sweep_age_s=60").status_code == 503
