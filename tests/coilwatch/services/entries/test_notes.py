import io
import random

import pytest
from PIL import Image

from coilwatch import InputError, NotFoundError, Stamp, Store, add_asset, record_note
from coilwatch.services.entries.notes import add_photos
from tests.photos import camera_picture, opened, picture


@pytest.fixture
def unit(store):
    add_asset(store, None, "T1")
    return store


def stored(store, content):
    return store.visits.photo(record_note(store, "T1", photos=[content]).photos[0])


def test_a_note_is_kept_once_with_its_author(unit):
    for _ in range(2):
        record_note(unit, "T1", " Nest on\r\nradiator 2\0 ", stamp=Stamp("tech", request_key="k"))
    assert [(note.text, note.change.who) for note in unit.logbook("T1").notes] == [("Nest on\nradiator 2", "tech")]


def test_a_photo_is_upright_small_and_has_nothing_but_pixels(unit):
    data = stored(unit, camera_picture())
    assert (opened(data).format, opened(data).size) == ("JPEG", (1200, 1600))
    assert b"private" not in data


def test_a_very_detailed_photo_is_reduced_to_the_limit(unit):
    file = io.BytesIO()
    Image.frombytes("RGB", (1600, 1200), random.Random(1).randbytes(1600 * 1200 * 3)).save(file, "JPEG", quality=95)
    assert len(stored(unit, file.getvalue())) <= 400_000 < file.tell()


def test_transparent_and_16_bit_pictures_stay_legible(unit):
    clear = picture(colour=(0, 0, 0, 0), kind="PNG", mode="RGBA")
    assert opened(stored(unit, clear)).getpixel((5, 5)) == (255, 255, 255)
    infrared, file = Image.new("I;16", (64, 64), 10_000), io.BytesIO()
    infrared.putpixel((63, 63), 40_000)
    infrared.save(file, "PNG")
    assert opened(stored(unit, file.getvalue())).getpixel((5, 5))[0] == pytest.approx(255 / 4, abs=3)


@pytest.mark.parametrize(
    ("photos", "words"),
    [
        (lambda: [("plan.svg", b"<svg/>")], "plan.svg: this is not a whole JPEG"),
        (lambda: [picture((900, 900))[:2000]], "not a whole JPEG"),
        (lambda: [picture((7000, 7000), 0, "PNG", "1")], "too many pixels"),
        (lambda: [bytes(15_000_001)], "15 MB at most"),
        (lambda: [picture()] * 7, "6 photos at most"),
        (lambda: ["absent.jpg"], "absent.jpg: No such file"),
        (lambda: "one.jpg", "expected a list"),
    ],
)
def test_a_bad_photo_is_refused_with_its_note(unit, photos, words):
    with pytest.raises(InputError, match=words):
        record_note(unit, "T1", "see the photo", photos())
    assert unit.logbook("T1").notes == []


def test_a_photo_that_is_sent_again_is_kept_once(unit):
    entry = record_note(unit, "T1", "leak").change.number
    assert [add_photos(unit, "T1", entry, [picture()], Stamp()) for _ in range(2)] == [True, False]
    assert len(unit.logbook("T1").notes[0].photos) == 1


def test_a_backup_holds_the_photos_and_a_withdrawal_hides_them(unit, tmp_path):
    note = record_note(unit, "T1", "leak", [picture()])
    unit.backup(tmp_path / "copy.db")
    with Store(tmp_path / "copy.db") as copy:
        assert copy.logbook("T1").notes == [note]
        assert copy.visits.photo(note.photos[0]) == unit.visits.photo(note.photos[0])
    unit.withdraw(note.change.number, Stamp(why="another unit"))
    assert unit.logbook("T1").notes[0].withdrawn.why == "another unit"
    with pytest.raises(NotFoundError):
        unit.visits.photo(note.photos[0])
