"""Published relations between 2FAL in the oil and the DP of the paper."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

CorrelationName = Literal[
    "chendong",
    "vuarchex",
    "pahlavanpour",
    "dong",
    "de_pablo",
    "de_pablo_ppb",
    "kachler_uninhibited",
    "kachler_inhibited",
    "kachler_uninhibited_corrected",
    "kachler_inhibited_corrected",
    "burton",
    "de_pablo_hyperbolic",
    "pahlavanpour_hyperbolic",
    "stebbins",
    "stebbins_upgraded",
]


@dataclass(frozen=True)
class Correlation:
    dp: Callable[[float], float]  # of 2FAL in ppm, above zero
    doubt: str = ""  # why it is kept out of every default


def chendong_dp(furfural_ppm: float) -> float:
    return (1.51 - math.log10(furfural_ppm)) / 0.0035


def chendong_furfural_ppm(dp: float) -> float:
    return math.pow(10, 1.51 - 0.0035 * dp)


_UNIT_UNCLEAR = "its source does not say whether 2FAL is in ppm or ppb"
_IMPOSSIBLE = "as printed it gives a DP several times that of new paper"
_GUESSED = "its slope of 0.01 is a guess at a misprint"
_UNCONFIRMED = "its constants are unconfirmed"

# The first ten are from Appendix A of the Idaho National Laboratory report of 2014; the rest are second-hand.
CORRELATIONS: dict[CorrelationName, Correlation] = {
    "chendong": Correlation(chendong_dp),
    "vuarchex": Correlation(lambda ppm: (2.6 - math.log10(ppm)) / 0.0049),
    "pahlavanpour": Correlation(lambda ppm: (1.4394 - math.log10(ppm)) / 0.0046),
    "dong": Correlation(lambda ppm: (1.82 - math.log10(ppm)) / 0.0025),
    "de_pablo": Correlation(lambda ppm: (3.41 - math.log10(ppm)) / 0.00264, _UNIT_UNCLEAR),
    "de_pablo_ppb": Correlation(lambda ppm: (3.41 - math.log10(1000 * ppm)) / 0.00264, _UNIT_UNCLEAR),
    "kachler_uninhibited": Correlation(lambda ppm: (7.09 - math.log(ppm)) / 0.001, _IMPOSSIBLE),
    "kachler_inhibited": Correlation(lambda ppm: (6.49 - math.log(ppm)) / 0.001, _IMPOSSIBLE),
    "kachler_uninhibited_corrected": Correlation(lambda ppm: (7.09 - math.log(ppm)) / 0.01, _GUESSED),
    "kachler_inhibited_corrected": Correlation(lambda ppm: (6.49 - math.log(ppm)) / 0.01, _GUESSED),
    "burton": Correlation(lambda ppm: (2.5 - math.log10(ppm)) / 0.005, _UNCONFIRMED),
    "de_pablo_hyperbolic": Correlation(lambda ppm: 7100 / (8.88 + ppm), _UNCONFIRMED),
    "pahlavanpour_hyperbolic": Correlation(lambda ppm: 800 / (0.186 * ppm + 1), "it has only one, second-hand source"),
    "stebbins": Correlation(lambda ppm: (4.51 - math.log10(880 * ppm)) / 0.0035, "it is only Chendong's plus 16 DP"),
    "stebbins_upgraded": Correlation(
        lambda ppm: (4.0355 - math.log10(1000 * ppm)) / 0.002908, f"{_UNCONFIRMED}, and it expects total furans"
    ),
}

CORRELATION_SD_DP = 81.0  # Chendong's relation against 153 laboratory pairs of 2FAL and measured DP
SAMPLE_SD_DP = 52.0  # successive samples of one utility's fleet differ by 73, which is this times √2
DETECTION_LIMIT_PPM = 0.01
