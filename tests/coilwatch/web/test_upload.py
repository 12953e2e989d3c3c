"""The upload page lets a user finish a file that the reader cannot. All tables here are simulated."""

from pathlib import Path

from tests.coilwatch.cli.test_traces import SHORT, write
from tests.coilwatch.web.support import HOSTILE, client_of, hidden, wait_for_sweep

UNKNOWN = "Urzadzenie,Dzien,Gaz 1,Fur\nT1,2026-01-14,480,900\n"
CHOICES = {"meaning-0": "asset", "meaning-1": "date", "meaning-2": "c2h2", "meaning-3": "furfural", "unit-3": "ppb"}


def post_file(client, text, name="lab.csv"):
    return client.post("/upload", files={"files": (name, text.encode())})


def test_a_refused_file_is_mapped_previewed_stored_and_remembered(empty_store):
    client = client_of(empty_store)
    refused = post_file(client, UNKNOWN)
    assert (refused.status_code, "480" in refused.text, "Store and assess" in refused.text) == (422, True, False)
    key = {"upload": hidden(refused, "upload")}
    preview = client.post("/upload", data=key | CHOICES)
    assert (preview.status_code, "1 new or changed" in preview.text, empty_store.count()) == (200, True, 0)
    client.post("/upload/accept", data=key | {"remember": "on"})
    wait_for_sweep(client)
    assert empty_store.load("T1")[1].samples[0].values == {"c2h2": 480, "furfural": 0.9}
    assert post_file(client, UNKNOWN.replace("T1", "T2"), "june.csv").status_code == 200
    assert post_file(client, UNKNOWN.replace("Fur", "Other")).status_code == 422


def test_a_choice_that_was_not_previewed_is_shown_before_it_is_stored(empty_store):
    client = client_of(empty_store)
    key = {"upload": hidden(post_file(client, "asset,date,h2,Odd\nT1,2026-01-14,9,480\n"), "upload")}
    assert "Preview" in client.post("/upload/accept", data=key | {"meaning-3": "c2h2"}).text
    assert empty_store.count() == 0
    client.post("/upload/accept", data=key | {"meaning-3": "c2h2", "unit-3": "ppm"})
    wait_for_sweep(client)
    assert empty_store.load("T1")[1].samples[0].values == {"h2": 9, "c2h2": 480}
    assert not Path("coilwatch-knowledge").exists()


def test_a_unit_that_does_not_fit_is_refused_and_can_be_chosen_again(empty_store):
    client = client_of(empty_store)
    key = {"upload": hidden(post_file(client, UNKNOWN), "upload")}
    refused = client.post("/upload", data=key | CHOICES | {"unit-2": "kV"})
    assert (refused.status_code, "c2h2 kV" in refused.text) == (422, True)
    assert client.post("/upload", data=key | CHOICES).status_code == 200


def test_a_pasted_table_is_read_as_a_file_and_its_text_stays_text(empty_store):
    client = client_of(empty_store)
    pasted = f"Transformador\tFecha\tHidrógeno\t{HOSTILE}\r\nT1\t14/01/2026\t9,5\t{HOSTILE}\r\n"
    preview = client.post("/upload", data={"pasted": pasted})
    assert "<img" not in preview.text
    client.post("/upload/accept", data={"upload": hidden(preview, "upload")})
    wait_for_sweep(client)
    assert empty_store.load("T1")[1].samples[0].values == {"h2": 9.5}


def test_an_exams_name_in_a_long_table_is_mapped_as_a_column_is(empty_store):
    client = client_of(empty_store)
    text = "asset,date,exam,value\nT1,2026-01-14,h2,9\nT1,2026-01-14,Woda,31\n"
    key = {"upload": hidden(post_file(client, text), "upload")}
    client.post("/upload", data=key | {"meaning-5": "water"})
    client.post("/upload/accept", data=key | {"remember": "on"})
    wait_for_sweep(client)
    assert empty_store.load("T1")[1].samples[0].values == {"h2": 9, "water": 31}
    assert "not a known exam" not in post_file(client, text).text


def test_traces_are_previewed_stored_and_drawn(empty_store, tmp_path):
    client = client_of(empty_store)
    paths = [Path(write(tmp_path / "now.s2p", 1, **SHORT)), Path(write(tmp_path / "sound.s2p", 0))]
    files = [("files", (path.name, path.read_bytes())) for path in paths]
    preview = client.post("/upload", files=files, data={"asset": "T1", "position": "H1-H0", "reference": "sound.s2p"})
    assert "Shorted turns" in preview.text
    client.post("/upload/accept", data={"upload": hidden(preview, "upload")})
    wait_for_sweep(client)
    page = client.get("/asset", params={"id": "T1"}).text
    assert "now.s2p against sound.s2p" in page
    assert 'href="/release?id=T1"' in page
    assert "sound.s2p (H1-H0), marked as reference" in client.get("/asset/history", params={"id": "T1"}).text


def test_one_choice_reads_a_family_and_is_saved_as_a_layout(empty_store):
    client = client_of(empty_store)
    text = "asset,date,H1RMAX,H2RMAX,H3RMAX\nT1,2026-01-14,412,498,413\n"
    key = {"upload": hidden(post_file(client, text), "upload")}
    choice = {"meaning": "winding_resistance_measured", "unit": "mΩ", "role": "phase", "position": "H tap max"}
    form = key | {f"family-{name}-0": value for name, value in choice.items()}
    assert client.post("/upload", data=form | {"family-position-0": "{x}"}).status_code == 422
    assert "at H phase 2 tap max" in client.post("/upload/accept", data=form).text
    client.post("/upload/accept", data=form | {"remember": "on"})
    wait_for_sweep(client)
    assert [sample.values["winding_resistance_measured"] for sample in empty_store.load("T1")[1].samples] == [
        0.412,
        0.498,
        0.413,
    ]
    assert "by layout lab" in post_file(client, text.replace("T1", "T2"), "june.csv").text


def test_a_guessed_code_page_is_shown_and_another_can_be_chosen(empty_store):
    client = client_of(empty_store)
    content = "asset,date,h2\nPlzeň 1,2026-01-14,5\n".encode("cp1250")
    preview = client.post("/upload", files={"files": ("lab.csv", content)})
    assert "give “Encoding”, such as cp1250 for" in preview.text
    assert '<details class="options" open>' in preview.text
    assert '<option value="cp1250">Central European' in preview.text
    chosen = {"upload": hidden(preview, "upload"), "encoding": "cp1250"}
    assert "is not Unicode" not in client.post("/upload", data=chosen).text
    client.post("/upload/accept", data=chosen)
    wait_for_sweep(client)
    assert empty_store.load("Plzeň 1")[1].samples[0].values == {"h2": 5}
