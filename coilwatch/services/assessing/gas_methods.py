"""Each method of interpreting dissolved gas, as a plain function of one sample's gases in ppm.

A method says which fault the gases look like, given that there is a fault. `assess` decides whether there is one.
"""

from coilwatch.errors import InputError
from coilwatch.fleet.values import as_number
from coilwatch.knowledge.local import knowledge_or_default
from engine.gas.methods import zone_of
from signatures.schema.gas import Pentagon, Triangle
from signatures.schema.knowledge import Knowledge

_TRIANGLE_3_BY_FLUID = {
    "natural_ester": "duval_triangle_3",
    "sunflower_ester": "duval_triangle_3_sunflower",
    "synthetic_ester": "duval_triangle_3_synthetic",
    "silicone": "duval_triangle_3_silicone",
}


def duval_triangle_1(*, ch4: float, c2h4: float, c2h2: float, knowledge: Knowledge | None = None) -> str | None:
    """Name the fault type in a mineral-oil main tank by Duval triangle 1.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Parameters
    ----------
    ch4, c2h4, c2h2 : float
        Methane, ethylene and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "PD" (partial discharge), "D1" or "D2" (discharge of low or high energy), "T1", "T2" or "T3" (thermal fault
        below 300 °C, from 300 to 700 °C, or above), or "DT" (mixed). None if a gas is NaN or None, or all are zero.

    References
    ----------
    Duval's triangles. The zones are second-hand; `coilwatch kb show duval_triangle_1` gives them and how far they
    are confirmed.

    Examples
    --------
    >>> coilwatch.duval_triangle_1(ch4=210, c2h4=340, c2h2=480)
    'D2'
    """
    return _zone("duval_triangle_1", knowledge, ch4=ch4, c2h4=c2h4, c2h2=c2h2)


def duval_triangle_2(*, ch4: float, c2h4: float, c2h2: float, knowledge: Knowledge | None = None) -> str | None:
    """Judge the gases of a tap changer that switches in mineral oil by Duval triangle 2.

    Parameters
    ----------
    ch4, c2h4, c2h2 : float
        Methane, ethylene and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "N" (normal switching), "D1" (abnormal arcing), "T2" or "T3" (thermal fault from 300 to 700 °C, or above),
        or "X1" or "X3" (abnormal arcing or a developing thermal fault). None if a gas is NaN or None, or all are
        zero.

    References
    ----------
    Duval's triangles. The zones are second-hand; `coilwatch kb show duval_triangle_2` gives them and how far they
    are confirmed.

    Examples
    --------
    >>> coilwatch.duval_triangle_2(ch4=160, c2h4=260, c2h2=1900)
    'N'
    """
    return _zone("duval_triangle_2", knowledge, ch4=ch4, c2h4=c2h4, c2h2=c2h2)


def duval_triangle_3(
    *, ch4: float, c2h4: float, c2h2: float, fluid: str = "natural_ester", knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in an ester or silicone by Duval triangle 3.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Parameters
    ----------
    ch4, c2h4, c2h2 : float
        Methane, ethylene and acetylene, in ppm (µL/L).
    fluid : {"natural_ester", "sunflower_ester", "synthetic_ester", "silicone"}, default "natural_ester"
        Each fluid has its own zones. "natural_ester" is soybean ester.
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        As for `duval_triangle_1`. None if a gas is NaN or None, or all are zero.

    References
    ----------
    Duval's triangles. The zones are second-hand; `coilwatch kb show duval_triangle_3` gives them and how far they
    are confirmed.

    Examples
    --------
    >>> coilwatch.duval_triangle_3(ch4=100, c2h4=890, c2h2=10)
    'T3'
    """
    if fluid not in _TRIANGLE_3_BY_FLUID:
        raise InputError(f"fluid: {fluid!r} is not one of {', '.join(_TRIANGLE_3_BY_FLUID)}")
    return _zone(_TRIANGLE_3_BY_FLUID[fluid], knowledge, ch4=ch4, c2h4=c2h4, c2h2=c2h2)


def duval_triangle_4(*, h2: float, ch4: float, c2h6: float, knowledge: Knowledge | None = None) -> str | None:
    """Tell low-temperature faults in mineral oil apart by Duval triangle 4.

    Use it only where triangle 1 gives PD, T1 or T2.

    Parameters
    ----------
    h2, ch4, c2h6 : float
        Hydrogen, methane and ethane, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "PD" (partial discharge), "S" (stray gassing), "O" (overheating below 250 °C), "C" (paper may be carbonised)
        or "ND" (not determined). None if a gas is NaN or None, or all are zero.

    References
    ----------
    Duval's triangles. The zones are second-hand; `coilwatch kb show duval_triangle_4` gives them and how far they
    are confirmed.

    Examples
    --------
    >>> coilwatch.duval_triangle_4(h2=600, ch4=100, c2h6=150)
    'S'
    """
    return _zone("duval_triangle_4", knowledge, h2=h2, ch4=ch4, c2h6=c2h6)


def duval_triangle_5(*, ch4: float, c2h4: float, c2h6: float, knowledge: Knowledge | None = None) -> str | None:
    """Tell thermal faults in mineral oil apart by Duval triangle 5.

    Use it only where triangle 1 gives T2 or T3.

    Parameters
    ----------
    ch4, c2h4, c2h6 : float
        Methane, ethylene and ethane, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "T2" or "T3" (thermal fault from 300 to 700 °C, or above), or a zone of `duval_triangle_4`. None if a gas is
        NaN or None, or all are zero.

    References
    ----------
    Duval's triangles. The zones are second-hand; `coilwatch kb show duval_triangle_5` gives them and how far they
    are confirmed.

    Examples
    --------
    >>> coilwatch.duval_triangle_5(ch4=330, c2h4=820, c2h6=95)
    'T3'
    """
    return _zone("duval_triangle_5", knowledge, ch4=ch4, c2h4=c2h4, c2h6=c2h6)


def duval_pentagon_1(
    *, h2: float, ch4: float, c2h6: float, c2h4: float, c2h2: float, knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in a mineral-oil main tank by Duval pentagon 1.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Parameters
    ----------
    h2, ch4, c2h6, c2h4, c2h2 : float
        Hydrogen, methane, ethane, ethylene and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "PD" (partial discharge), "D1" or "D2" (discharge of low or high energy), "T1", "T2" or "T3" (thermal fault
        below 300 °C, from 300 to 700 °C, or above), or "S" (stray gassing). None if a gas is NaN or None, or all
        are zero.

    References
    ----------
    Duval and Lamarre, IEEE Electrical Insulation Magazine 30(6), 2014, with the later centre vertex. The zones are
    second-hand; `coilwatch kb show duval_pentagon_1` gives them.

    Examples
    --------
    >>> coilwatch.duval_pentagon_1(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T3'
    """
    return _zone("duval_pentagon_1", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


def duval_pentagon_2(
    *, h2: float, ch4: float, c2h6: float, c2h4: float, c2h2: float, knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in mineral oil, and whether paper may be involved, by Duval pentagon 2.

    It names a zone for any gases, also those of a healthy unit. `assess` decides whether there is a fault.

    Parameters
    ----------
    h2, ch4, c2h6, c2h4, c2h2 : float
        Hydrogen, methane, ethane, ethylene and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "PD", "D1", "D2" or "S" as in `duval_pentagon_1`, "T3-H" (above 700 °C, in oil only), "C" (paper may be
        carbonised) or "O" (overheating below 250 °C). None if a gas is NaN or None, or all are zero.

    References
    ----------
    Duval and Lamarre, IEEE Electrical Insulation Magazine 30(6), 2014, with the later centre vertex. The zones are
    second-hand; `coilwatch kb show duval_pentagon_2` gives them.

    Examples
    --------
    >>> coilwatch.duval_pentagon_2(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T3-H'
    """
    return _zone("duval_pentagon_2", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


def rogers(
    *, h2: float, ch4: float, c2h6: float, c2h4: float, c2h2: float, knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in a mineral-oil main tank by Rogers' three ratios.

    Parameters
    ----------
    h2, ch4, c2h6, c2h4, c2h2 : float
        Hydrogen, methane, ethane, ethylene and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "N" (normal), "PD" (partial or low-energy discharge), "D2" (arcing), or "T1", "T2" or "T3" (thermal fault at
        a low temperature, below 700 °C, or above). None if a gas is NaN or None, or the gases fit no pattern.

    References
    ----------
    IEEE C57.104-2008. The limits are second-hand; `coilwatch kb show rogers` gives them and how far they are
    confirmed.

    Examples
    --------
    >>> coilwatch.rogers(h2=900, ch4=210, c2h6=30, c2h4=340, c2h2=480)
    'D2'
    """
    return _zone("rogers", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


def doernenburg(
    *,
    h2: float,
    ch4: float,
    c2h6: float,
    c2h4: float,
    c2h2: float,
    co: float | None = None,
    knowledge: Knowledge | None = None,
) -> str | None:
    """Name the kind of fault in a mineral-oil main tank by Doernenburg's four ratios.

    Parameters
    ----------
    h2, ch4, c2h6, c2h4, c2h2 : float
        Hydrogen, methane, ethane, ethylene and acetylene, in ppm (µL/L).
    co : float, optional
        Carbon monoxide, in ppm. The method is valid only if ethane or carbon monoxide is above its limit.
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "T" (thermal), "PD" (partial discharge) or "D" (arcing). None if a gas is NaN or None, the levels are too
        low for the method to be valid, or the gases fit no pattern.

    References
    ----------
    IEEE C57.104-2008. The limits are second-hand; `coilwatch kb show doernenburg` gives them and how far they are
    confirmed.

    Examples
    --------
    >>> coilwatch.doernenburg(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T'
    """
    return _zone("doernenburg", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2, co=co)


def iec_60599(
    *, h2: float, ch4: float, c2h6: float, c2h4: float, c2h2: float, knowledge: Knowledge | None = None
) -> str | None:
    """Name the fault type in a mineral-oil main tank by the three ratios of IEC 60599.

    Parameters
    ----------
    h2, ch4, c2h6, c2h4, c2h2 : float
        Hydrogen, methane, ethane, ethylene and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "PD" (partial discharge), "D1" or "D2" (discharge of low or high energy), "T1", "T2" or "T3" (thermal fault
        below 300 °C, from 300 to 700 °C, or above), or "D1/D2" where those two overlap. None if a gas is NaN or
        None, or the gases fit no pattern.

    References
    ----------
    IEC 60599. The limits are second-hand; `coilwatch kb show iec_60599` gives them and how far they are confirmed.

    Examples
    --------
    >>> coilwatch.iec_60599(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1)
    'T3'
    """
    return _zone("iec_60599", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2)


def key_gas(
    *, h2: float, ch4: float, c2h6: float, c2h4: float, c2h2: float, co: float, knowledge: Knowledge | None = None
) -> str | None:
    """Name the kind of fault in a mineral-oil main tank by its key gas.

    The gases are matched with the nearest typical mixture. That way of matching is model-labelled.

    Parameters
    ----------
    h2, ch4, c2h6, c2h4, c2h2, co : float
        Hydrogen, methane, ethane, ethylene, acetylene and carbon monoxide, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "T" (overheated oil), "paper" (overheated paper), "PD" (partial discharge) or "D" (arcing). None if a gas is
        NaN or None, or the gases fit no pattern.

    References
    ----------
    IEEE C57.104-2008. The limits are second-hand; `coilwatch kb show key_gas` gives them and how far they are
    confirmed.

    Examples
    --------
    >>> coilwatch.key_gas(h2=150, ch4=330, c2h6=95, c2h4=820, c2h2=1, co=50)
    'T'
    """
    return _zone("key_gas", knowledge, h2=h2, ch4=ch4, c2h6=c2h6, c2h4=c2h4, c2h2=c2h2, co=co)


def co2_co(*, co: float, co2: float, knowledge: Knowledge | None = None) -> str | None:
    """Tell from the CO₂/CO ratio whether paper may be involved in a fault.

    Parameters
    ----------
    co, co2 : float
        Carbon monoxide and carbon dioxide, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "paper" (probably involved), "mild" (mild overheating of paper, or oxidation of the oil) or "N" (no sign).
        None if a gas is NaN or None, or both are too low for the ratio to mean anything.

    References
    ----------
    IEC 60599. The limits are second-hand; `coilwatch kb show co2_co` gives them and how far they are confirmed.

    Examples
    --------
    >>> coilwatch.co2_co(co=1500, co2=3000)
    'paper'
    """
    return _zone("co2_co", knowledge, co=co, co2=co2)


def c2h2_h2(*, h2: float, c2h2: float, knowledge: Knowledge | None = None) -> str | None:
    """Tell from the C₂H₂/H₂ ratio whether gas may be leaking into the main tank from a tap changer.

    Parameters
    ----------
    h2, c2h2 : float
        Hydrogen and acetylene, in ppm (µL/L).
    knowledge : Knowledge, optional
        Holds the zones. Default: `load_knowledge()`.

    Returns
    -------
    str or None
        "LTC" (it may be) or "N" (no sign). None if a gas is NaN or None, or acetylene is too low for the ratio to
        mean anything.

    References
    ----------
    IEC 60599. The limits are second-hand; `coilwatch kb show c2h2_h2` gives them and how far they are confirmed.

    Examples
    --------
    >>> coilwatch.c2h2_h2(h2=20, c2h2=90)
    'LTC'
    """
    return _zone("c2h2_h2", knowledge, h2=h2, c2h2=c2h2)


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
