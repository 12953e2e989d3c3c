import re
import time

from fastapi.testclient import TestClient

from coilwatch.web.app import create_app

PASSWORD = "a long test password"
HOSTILE = "../<img src=x onerror=alert(1)>\"'%2F?a=b#変圧器"

_prepared_routes = []


def client_of(store, **options):
    app = create_app(store, **options)
    # Every app has the same routes, and FastAPI takes longer to prepare them than most tests take to run.
    if not _prepared_routes:
        _prepared_routes.extend(app.router.routes)
    app.router.routes[:] = _prepared_routes
    return TestClient(app, base_url="http://127.0.0.1")


def sign_in(client, name, password=PASSWORD, **more):
    return client.post("/login", data={"name": name, "password": password, **more}, follow_redirects=False)


def hidden(page, name):
    return re.search(rf'name="{name}" value="([^"]*)"', page.text)[1]


def wait_for_sweep(client):
    for _ in range(600):
        if not (status := client.get("/api/sweep").json())["running"]:
            return status
        time.sleep(0.05)
    raise AssertionError("the sweep did not end")


def listed(client, query=""):
    """The ids in the fleet's table, in its order."""
    return re.findall(r'name="asset" value="([^"]+)"', client.get(f"/?{query}").text)
