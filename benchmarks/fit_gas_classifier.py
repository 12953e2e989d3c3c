"""Refits the combined gas answer, and writes its coefficients and temperatures into the master YAML.

python -m benchmarks.fit_gas_classifier [DATA_FOLDER]
"""

import sys
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from benchmarks.gas_cases import COMPILED, DEFAULT_DATA, INSPECTED, Case, read_faulty_cases
from engine.gas.combined import Array, calibrate, gas_features, method_zones, uncalibrated_chances, zone_votes
from signatures.loader import MASTER_FOLDER, load_knowledge
from signatures.schema.gas import Gas

COEFFICIENT_SOURCES = (INSPECTED, COMPILED)
"""The unit records add no accuracy to the coefficients, and are worth more as a source that these never saw."""
INSPECTED_WEIGHT = 3.0
RIDGE = 3.0
TEMPERATURES = ("temperature_between_families", "temperature_within_family")
TEMPERATURE_RANGE = (0.5, 10.0)


def refit(gas: Gas, cases: list[Case]) -> Gas:
    """Fit the coefficients and the temperatures, to these cases and no others."""
    cases = [case for case in cases if not case.may_predate_fault]
    return fit_temperatures(fit_coefficients(gas, cases), cases)


def fit_temperatures(gas: Gas, cases: list[Case]) -> Gas:
    """Find the temperatures under which each source's labels are most likely, by coefficients fitted without it.

    Each source counts the same, however many cases it has, because the next source may be like any of them.
    """
    model = gas.combined
    left_out = []
    for source in sorted({case.source for case in cases}):
        others = [case for case in cases if case.source != source and case.source in COEFFICIENT_SOURCES]
        if not others:
            continue
        fitted = fit_coefficients(gas, others)
        own = [case for case in cases if case.source == source]
        chances = np.array([uncalibrated_chances(fitted, case.filled(model.gases)) for case in own])
        missing_gases = np.array([[len(model.gases) - len(case.ppm)] for case in own], dtype=float)
        left_out.append((chances, missing_gases, _truth_table(gas, own)))
    if not left_out:
        raise ValueError("The temperatures need cases from at least two sources.")

    def loss(temperatures: Array) -> float:
        trial = model.model_copy(update=dict(zip(TEMPERATURES, temperatures, strict=True)))
        total = 0.0
        for chances, missing_gases, truth in left_out:
            right = (calibrate(trial, chances, missing_gases) * truth).sum(axis=1)
            total -= np.log(right).mean()
        return total

    best = minimize(loss, np.ones(len(TEMPERATURES)), bounds=[TEMPERATURE_RANGE] * len(TEMPERATURES)).x
    temperatures = dict(zip(TEMPERATURES, best.round(2).tolist(), strict=True))
    return gas.model_copy(update={"combined": model.model_copy(update=temperatures)})


def fit_coefficients(gas: Gas, cases: list[Case]) -> Gas:
    """Fit the coefficients by ridge-penalised maximum likelihood. A case labelled T1/T2 counts either's probability."""
    model = gas.combined
    cases = [case for case in cases if case.source in COEFFICIENT_SOURCES]
    mixtures = [case.filled(model.gases) for case in cases]
    raw = np.array([gas_features(model, ppm) for ppm in mixtures])
    votes = np.array([zone_votes(gas, method_zones(gas, ppm)) for ppm in mixtures])
    truth = _truth_table(gas, cases)
    weights = np.array([INSPECTED_WEIGHT if case.source == INSPECTED else 1.0 for case in cases])
    varies = raw.std(axis=0) > 0
    centre, scale = raw.mean(axis=0) * varies, np.where(varies, raw.std(axis=0), 1.0)
    features = (raw - centre) / scale
    shape = (features.shape[1], len(model.classes))
    size = shape[0] * shape[1]

    def loss_and_gradient(theta: Array) -> tuple[float, Array]:
        coefficients = theta[:size].reshape(shape)
        scores = features @ coefficients + np.einsum("m,nmc->nc", theta[size:], votes)
        chances = np.exp(scores - scores.max(axis=1, keepdims=True))
        chances /= chances.sum(axis=1, keepdims=True)
        right = (chances * truth).sum(axis=1)
        error = (chances - chances * truth / right[:, None]) * weights[:, None]
        penalised = coefficients * varies[:, None]
        loss = -weights @ np.log(right) + RIDGE / 2 * (penalised**2).sum()
        return loss, np.r_[(features.T @ error + RIDGE * penalised).ravel(), np.einsum("nmc,nc->m", votes, error)]

    theta = minimize(loss_and_gradient, np.zeros(size + votes.shape[1]), jac=True, method="L-BFGS-B").x
    coefficients = theta[:size].reshape(shape) / scale[:, None]
    coefficients[~varies] -= centre @ coefficients
    fitted = {
        "coefficients": dict(zip(model.coefficients, coefficients.round(3).tolist(), strict=True)),
        "zone_weights": dict(zip(model.zone_weights, theta[size:].round(3).tolist(), strict=True)),
    }
    return gas.model_copy(update={"combined": model.model_copy(update=fitted)})


def _truth_table(gas: Gas, cases: list[Case]) -> Array:
    """Return a row for each case and a column for each class, with 1 where the label allows that class."""
    return np.array([[name in case.labels for name in gas.combined.classes] for case in cases], dtype=float)


def main() -> None:
    gas = load_knowledge().gas
    cases = read_faulty_cases(Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_DATA, gas.combined)
    model = refit(gas, cases).combined
    path = MASTER_FOLDER / "gas_combined.yaml"
    lines = [
        path.read_text(encoding="utf-8").partition(f"    {TEMPERATURES[0]}:")[0].rstrip("\n"),
        *(f"    {name}: {getattr(model, name)}" for name in TEMPERATURES),
        f"    zone_weights: {{{', '.join(f'{name}: {weight}' for name, weight in model.zone_weights.items())}}}",
        "    coefficients:",
    ]
    for name, row in model.coefficients.items():
        key = f'"{name}":'
        lines.append(f"      {key:<13}[{', '.join(f'{value:7.3f}' for value in row)}]")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    print(f"Read {len(cases)} cases; wrote {path.name}")


if __name__ == "__main__":
    main()
