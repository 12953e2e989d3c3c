"""Every public name is documented in NumPy style, and its example runs."""

import doctest
import inspect
import re
import warnings
from pathlib import Path

import pytest

import coilwatch

NAMES = [name for name in coilwatch.__all__ if name != "__version__"]


def has_section(docstring, title):
    return f"{title}\n{'-' * len(title)}\n" in docstring


def own_docstring(value):
    """Not one that is inherited, or that a dataclass makes up from its fields."""
    docstring = inspect.cleandoc(value.__doc__ or "")
    return "" if docstring.startswith(f"{getattr(value, '__name__', '')}(") else docstring


@pytest.mark.parametrize("name", NAMES)
def test_the_example_runs(name):
    docstring = own_docstring(getattr(coilwatch, name))
    assert has_section(docstring, "Examples")
    example = doctest.DocTestParser().get_doctest(docstring, {"coilwatch": coilwatch}, name, None, None)
    report = []
    with warnings.catch_warnings():
        warnings.simplefilter("error", coilwatch.DataWarning)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, out=report.append)
    assert tried and not failed, "".join(report)


@pytest.mark.parametrize("name", [name for name in NAMES if inspect.isfunction(getattr(coilwatch, name))])
def test_a_function_describes_each_parameter_and_what_it_returns(name):
    function = getattr(coilwatch, name)
    docstring, signature = own_docstring(function), inspect.signature(function)
    headings = re.findall(r"^([*\w, ]+?)(?: : .*)?$", docstring.partition("Parameters\n")[2], re.MULTILINE)
    described = {word.strip(" *") for heading in headings for word in heading.split(",")}
    assert set(signature.parameters) - described == set()
    assert has_section(docstring, "Returns") or signature.return_annotation is None


@pytest.mark.parametrize("name", [name for name in NAMES if inspect.isclass(getattr(coilwatch, name))])
def test_a_class_describes_each_of_its_methods(name):
    members = vars(getattr(coilwatch, name))
    methods = {key: member for key, member in members.items() if inspect.isroutine(member) and key[0] != "_"}
    assert [key for key, method in methods.items() if not method.__doc__] == []


def test_the_manual_names_every_public_name():
    manual = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in NAMES if f"`{name}`" not in manual] == []
