import math
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

import pytest

from rul_models import registry
from rul_models.interface import Estimate, LifeModel, ModelError, ModelInputs, RulYears


@pytest.fixture
def plug_in(monkeypatch):
    def install(**targets):
        points = [EntryPoint(name, "unused:MODEL", registry.ENTRY_POINT_GROUP) for name in targets]
        monkeypatch.setattr("importlib.metadata.entry_points", lambda group: points)
        monkeypatch.setattr(EntryPoint, "load", lambda point: targets[point.name]())
        registry._plugins.cache_clear()

    yield install
    registry._plugins.cache_clear()
    registry.find_model.cache_clear()


def test_the_entry_points_are_the_built_in_models():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["entry-points"][registry.ENTRY_POINT_GROUP] == registry.BUILT_IN
    assert all(registry.find_model(name).name == name for name in registry.BUILT_IN)


@pytest.mark.parametrize(
    ("model", "inputs", "message"),
    [
        ("chendung", {}, "no life model 'chendung'. The models are paper_life, chendong"),
        ("chendong", {}, "furfural_ppm is needed"),
        ("chendong", {"furfural_ppm": -1}, "furfural_ppm should be greater than or equal to 0, not -1"),
        ("chendong", {"furfural_ppm": "nan"}, "furfural_ppm should be"),
        ("chendong", {"furfural_pmm": 1}, "did you mean furfural_ppm"),
        ("oil_life", {"temperature_c": 353}, "must be from -60 to 300"),
        ("oil_life", {"temperature_c": "nan"}, "must be from -60 to 300"),
        ("oil_life", {"temperature_c": [353, 350, 355]}, "check the unit"),
        ("oil_life", {"temperature_c": "hot"}, "must be a number"),
        ("ieee_thermal", {}, "load_pu or hot_spot_c is needed"),
        ("emsley", {"temperature_c": 80, "k2_kj_mol": 100}, "give all"),
    ],
)
def test_refusals_name_the_input(model, inputs, message):
    with pytest.raises(ModelError, match=message):
        registry.estimate_life(model, **inputs)


def test_broken_plug_ins_are_reported_and_break_nothing_else(plug_in):
    plug_in(crashes=lambda: 1 / 0, no_model=lambda: 42, weibull=lambda: registry.find_model("chendong"))
    assert list(registry.life_models()) == list(registry.BUILT_IN)
    assert len(registry.plugin_problems()) == 3
    with pytest.raises(ModelError, match="ZeroDivisionError"):
        registry.estimate_life("crashes")


@pytest.mark.parametrize(
    "answer",
    [
        None,
        Estimate("odd", "calendar", RulYears(math.nan, 1, 2, 3)),
        Estimate("odd", "calendar", RulYears(-1, 1, 2, 3)),
        Estimate("odd", "calendar", RulYears(2, 3, 2, 1)),
        Estimate("odd", "lunar", RulYears(2, 1, 2, 3)),
        Estimate("odd", "calendar", RulYears(2, 1, 2, 3), {"x": object()}),
    ],
)
def test_a_plug_ins_unfit_answer_is_refused(plug_in, answer):
    plug_in(odd=lambda: LifeModel("odd", "Odd", ModelInputs, lambda _: answer))
    with pytest.raises(ModelError, match="odd: the model failed"):
        registry.estimate_life("odd")
