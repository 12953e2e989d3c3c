"""Each method of interpreting dissolved gas, as a plain function of one sample's gases in ppm.

A method says which fault the gases look like, given that there is a fault. `assess` decides whether there is one.
"""

import inspect
from collections.abc import Callable
from typing import TypeVar

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_number
from coilwatch.knowledge.local import knowledge_or_default
from engine.gas.methods import zone_of
from engine.wording import listed
from signatures.schema.gas import Pentagon, Triangle
from signatures.schema.knowledge import Knowledge

Ppm = float
"""A gas in parts per million of the oil, by volume (µL/L)."""
Method = TypeVar("Method", bound=Callable[..., str | None])

_TRIANGLES = "Duval's triangles"
_PENTAGONS = "Duval and Lamarre, IEEE Electrical Insulation Magazine 30(6), 2014, with the later centre vertex"
_GAS_NAMES = {
    "h2": "hydrogen",
    "ch4": "methane",
    "c2h6": "ethane",
    "c2h4": "ethylene",
    "c2h2": "acetylene",
    "co": "carbon monoxide",
    "co2": "carbon dioxide",
}
_PARAMETERS = """Parameters
----------
{gases} : float
    {names}, in ppm (µL/L).
knowledge : Knowledge, optional
    Holds the zones. Default: `load_knowledge()`.
"""
_REFERENCES = """References
----------
{source}.
The zones are second-hand; `coilwatch kb show {method}` gives them and how far they are confirmed.
"""


def _documented(source: str) -> Callable[[Method], Method]:
    """Add the two sections that all the methods share to a method's docstring."""

    def document(method: Method) -> Method:
        gases = [name for name in inspect.signature(method).parameters if name in _GAS_NAMES]
        names = listed([_GAS_NAMES[gas] for gas in gases]).capitalize()
        parameters = _PARAMETERS.format(gases=", ".join(gases), names=names)
        references = _REFERENCES.format(source=source, method=method.__name__)
        text = (inspect.getdoc(method) or "").replace("Returns\n", f"{parameters}\nReturns\n")
        method.__doc__ = text.replace("Examples\n", f"{references}\nExamples\n")
        return method

    return document


@_documented(_TRIANGLES)
def duval_triangle_1(*, ch4: Ppm, c2h4: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Name the fault type in a mineral-oil main tank by Duval triangle 1.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Returns
    -------
    str or None
        "PD" (partial discharge), "D1" or "D2" (discharge of low or high energy), "T1", "T2" or "T3" (thermal fault
        below 300 °C, from 300 to 700 °C, or above), or "DT" (mixed). None if a gas is NaN or None, or all are zero.

    Examples
    --------
    >>> coilwatch.duval_triangle_1(ch4=210, c2h4=340, c2h2=480)
    'D2'
    """
    return _zone("duval_triangle_1", knowledge, ch4=ch4, c2h4=c2h4, c2h2=c2h2)


@_documented(_TRIANGLES)
def duval_triangle_2(*, ch4: Ppm, c2h4: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Judge the gases of a tap changer that switches in mineral oil by Duval triangle 2.

    Returns
    -------
    str or None
        "N" (normal switching), "D1" (abnormal arcing), "T2" or "T3" (thermal fault from 300 to 700 °C, or above),
        or "X1" or "X3" (abnormal arcing or a developing thermal fault). None if a gas is NaN or None, or all are
        zero.

    Examples
    --------
    >>> coilwatch.duval_triangle_2(ch4=160, c2h4=260, c2h2=1900)
    'N'
    """
    return _zone("duval_triangle_2", knowledge, ch4=ch4, c2h4=c2h4, c2h2=c2h2)


@_documented(_TRIANGLES)
def duval_triangle_3(
    *, ch4: Ppm, c2h4: Ppm, c2h2: Ppm, fluid: str = "natural_ester", knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in an ester or silicone by Duval triangle 3.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Returns
    -------
    str or None
        As for `duval_triangle_1`. None if a gas is NaN or None, or all are zero.

    Other Parameters
    ----------------
    fluid : {"natural_ester", "sunflower_ester", "synthetic_ester", "silicone"}, default "natural_ester"
        Each fluid has its own zones. "natural_ester" is soybean ester.

    Examples
    --------
    >>> coilwatch.duval_triangle_3(ch4=100, c2h4=890, c2h2=10)
    'T3'
    """
    knowledge = knowledge_or_default(knowledge)
    by_fluid = _variants_by_fluid("duval_triangle_3", knowledge)
    if fluid not in by_fluid:
        raise InputError(f"fluid: {fluid!r} is not one of {', '.join(map(str, by_fluid))}")
    return _zone(by_fluid[fluid], knowledge, ch4=ch4, c2h4=c2h4, c2h2=c2h2)


@_documented(_TRIANGLES)
def duval_triangle_4(*, h2: Ppm, ch4: Ppm, c2h6: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Tell low-temperature faults in mineral oil apart by Duval triangle 4.

    Use it only where triangle 1 gives PD, T1 or T2.

    Returns
    -------
    str or None
        "PD" (partial discharge), "S" (stray gassing), "O" (overheating below 250 °C), "C" (paper may be carbonised)
        or "ND" (not determined). None if a gas is NaN or None, or all are zero.

    Examples
    --------
    >>> coilwatch.duval_triangle_4(h2=600, ch4=100, c2h6=150)
    'S'
    """
    return _zone("duval_triangle_4", knowledge, h2=h2, ch4=ch4, c2h6=c2h6)


@_documented(_TRIANGLES)
def duval_triangle_5(*, ch4: Ppm, c2h4: Ppm, c2h6: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Tell thermal faults in mineral oil apart by Duval triangle 5.

    Use it only where triangle 1 gives T2 or T3.

    Returns
    -------
    str or None
        "T2" or "T3" (thermal fault from 300 to 700 °C, or above), or a zone of `duval_triangle_4`. None if a gas is
        NaN or None, or all are zero.

    Examples
    --------
    >>> coilwatch.duval_triangle_5(ch4=330, c2h4=820, c2h6=95)
    'T3'
    """
    return _zone("duval_triangle_5", knowledge, ch4=ch4, c2h4=c2h4, c2h6=c2h6)


@_documented(_PENTAGONS)
def duval_pentagon_1(
    *, h2: Ppm, ch4: Ppm, c2h6: Ppm, c2h4: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in a mineral-oil main tank by Duval pentagon 1.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Returns
    -------
    str or None
        "PD" (partial discharge), "D1" or "D2" (discharge of low or high energy), "T1", "T2" or "T3" (thermal fault
        below 300 °C, from 300 to 700 °C, or above), or "S" (stray gassing). None if a gas is NaN or None, or all
        are zero.

    Examples
    --------
    >>> coilwatch.duval_pentagon_1(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T3'
    """
    return _zone("duval_pentagon_1", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


@_documented(_PENTAGONS)
def duval_pentagon_2(
    *, h2: Ppm, ch4: Ppm, c2h6: Ppm, c2h4: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in mineral oil, and whether paper may be involved, by Duval pentagon 2.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Returns
    -------
    str or None
        "PD", "D1", "D2" or "S" as in `duval_pentagon_1`, "T3-H" (above 700 °C, in oil only), "C" (paper may be
        carbonised) or "O" (overheating below 250 °C). None if a gas is NaN or None, or all are zero.

    Examples
    --------
    >>> coilwatch.duval_pentagon_2(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T3-H'
    """
    return _zone("duval_pentagon_2", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


@_documented("IEEE C57.104-2008")
def rogers(*, h2: Ppm, ch4: Ppm, c2h6: Ppm, c2h4: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Name the fault type in a mineral-oil main tank by Rogers' three ratios.

    Returns
    -------
    str or None
        "N" (normal), "PD" (partial or low-energy discharge), "D2" (arcing), or "T1", "T2" or "T3" (thermal fault at
        a low temperature, below 700 °C, or above). None if a gas is NaN or None, or the gases fit no pattern.

    Examples
    --------
    >>> coilwatch.rogers(h2=900, ch4=210, c2h6=30, c2h4=340, c2h2=480)
    'D2'
    """
    return _zone("rogers", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


@_documented("IEEE C57.104-2008")
def doernenburg(
    *,
    h2: Ppm,
    ch4: Ppm,
    c2h6: Ppm,
    c2h4: Ppm,
    c2h2: Ppm,
    co: Ppm | None = None,
    knowledge: Knowledge | None = None,
) -> str | None:
    """Name the kind of fault in a mineral-oil main tank by Doernenburg's four ratios.

    The method is valid only if ethane or carbon monoxide is above its limit. `co` may be left out.

    Returns
    -------
    str or None
        "T" (thermal), "PD" (partial discharge) or "D" (arcing). None if a gas is NaN or None, the levels are too
        low for the method to be valid, or the gases fit no pattern.

    Examples
    --------
    >>> coilwatch.doernenburg(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T'
    """
    return _zone("doernenburg", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2, co=co)


@_documented("IEC 60599")
def iec_60599(*, h2: Ppm, ch4: Ppm, c2h6: Ppm, c2h4: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Name the fault type in a mineral-oil main tank by the three ratios of IEC 60599.

    Returns
    -------
    str or None
        "PD" (partial discharge), "D1" or "D2" (discharge of low or high energy), "T1", "T2" or "T3" (thermal fault
        below 300 °C, from 300 to 700 °C, or above), or "D1/D2" where those two overlap. None if a gas is NaN or
        None, or the gases fit no pattern.

    Examples
    --------
    >>> coilwatch.iec_60599(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T3'
    """
    return _zone("iec_60599", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


@_documented("IEEE C57.104-2008")
def key_gas(
    *, h2: Ppm, ch4: Ppm, c2h6: Ppm, c2h4: Ppm, c2h2: Ppm, co: Ppm, knowledge: Knowledge | None = None
) -> str | None:
    """Name the kind of fault in a mineral-oil main tank by its key gas.

    The gases are matched with the nearest typical mixture. That way of matching is model-labelled.

    Returns
    -------
    str or None
        "T" (overheated oil), "paper" (overheated paper), "PD" (partial discharge) or "D" (arcing). None if a gas is
        NaN or None, or the gases fit no pattern.

    Examples
    --------
    >>> coilwatch.key_gas(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1, co=50)
    'T'
    """
    return _zone("key_gas", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2, co=co)


@_documented("IEC 60599")
def co2_co(*, co: Ppm, co2: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Tell from the CO₂/CO ratio whether paper may be involved in a fault.

    Returns
    -------
    str or None
        "paper" (probably involved), "mild" (mild overheating of paper, or oxidation of the oil) or "N" (no sign).
        None if a gas is NaN or None, or both are too low for the ratio to mean anything.

    Examples
    --------
    >>> coilwatch.co2_co(co=1500, co2=3000)
    'paper'
    """
    return _zone("co2_co", knowledge, co=co, co2=co2)


@_documented("IEC 60599")
def c2h2_h2(*, h2: Ppm, c2h2: Ppm, knowledge: Knowledge | None = None) -> str | None:
    """Tell from the C₂H₂/H₂ ratio whether gas may be leaking into the main tank from a tap changer.

    Returns
    -------
    str or None
        "LTC" (it may be) or "N" (no sign). None if a gas is NaN or None, or acetylene is too low for the ratio to
        mean anything.

    Examples
    --------
    >>> coilwatch.c2h2_h2(h2=20, c2h2=90)
    'LTC'
    """
    return _zone("c2h2_h2", knowledge, h2=h2, c2h2=c2h2)


def _variants_by_fluid(name: str, knowledge: Knowledge) -> dict[object, str]:
    """Return the id of a triangle's variant for each fluid that one names. As in an assessment, the first counts."""
    variants: dict[object, str] = {}
    for key, method in knowledge.gas.methods.items():
        fluids = method.when.get("fluid")
        if isinstance(method, Triangle) and name in (key, method.reported_as) and isinstance(fluids, list):
            for fluid in fluids:
                variants.setdefault(fluid, key)
    return variants


def _zone(method_id: str, knowledge: Knowledge | None, **gases: float | None) -> str | None:
    """Return the method's zone for these gases, or None where it gives none."""
    knowledge = knowledge_or_default(knowledge)
    method = knowledge.gas.methods.get(method_id)
    if method is None:
        raise InputError(f"the knowledge base has no gas method {method_id}")
    ppm = _measured_ppm(gases, knowledge)
    if not all(gas in ppm for gas in method.gases):
        return None
    # The figures place any mixture. A ratio means nothing below the levels that its method asks for.
    if not isinstance(method, Triangle | Pentagon):
        for gate in method.gates:
            if not any(ppm.get(gas, 0) > level for gas, level in gate.any_above.items()):
                return None
    return zone_of(method, ppm)


def _measured_ppm(gases: dict[str, float | None], knowledge: Knowledge) -> dict[str, float]:
    ppm = {}
    for gas, given in gases.items():
        level = as_number(given, gas)
        if level is None:
            continue
        low, high = knowledge.exams[gas].range or (0, level)
        if not low <= level <= high:
            raise InputError(f"{gas}: {level:g} is impossible ({low:,.10g} to {high:,.10g} ppm)")
        ppm[gas] = level
    return ppm
