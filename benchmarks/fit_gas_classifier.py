"""Refits the combined gas answer and writes its coefficients into the master YAML.

python -m benchmarks.fit_gas_classifier [CASES.csv]
"""

import csv
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from engine.gas.combined import gas_features, method_zones, zone_votes
from signatures.loader import MASTER_FOLDER, load_knowledge
from signatures.schema.gas import Gas

DEFAULT_CASES = Path(__file__).resolve().parents[2] / "shared" / "data" / "dga-cases.csv"
INSPECTED_SOURCE = "tc10"
INSPECTED_WEIGHT = 3.0
RIDGE = 3.0
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Case:
    ppm: dict[str, float]
    """Without the gases whose cells are empty."""
    labels: list[str]
    """More than one where the source does not tell them apart."""
    inspected: bool

    def filled(self, gases: list[str]) -> dict[str, float]:
        return {name: self.ppm.get(name, 0.0) for name in gases}


def read_faulty_cases(path: Path, gases: list[str]) -> list[Case]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["label"] != "none"]
    return [
        Case(
            ppm={name: float(row[name]) for name in gases if row[name]},
            labels=row["label"].split("/"),
            inspected=row["source"] == INSPECTED_SOURCE,
        )
        for row in rows
    ]


def refit(gas: Gas, cases: list[Case]) -> Gas:
    """Ridge-penalised maximum likelihood. A case labelled T1/T2 counts the probability of either."""
    model = gas.combined
    mixtures = [case.filled(model.gases) for case in cases]
    raw = np.array([gas_features(model, ppm) for ppm in mixtures])
    votes = np.array([zone_votes(gas, method_zones(gas, ppm)) for ppm in mixtures])
    truth = np.array([[name in case.labels for name in model.classes] for case in cases], dtype=float)
    weights = np.array([INSPECTED_WEIGHT if case.inspected else 1.0 for case in cases])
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


def main() -> None:
    gas = load_knowledge().gas
    cases = read_faulty_cases(Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_CASES, gas.combined.gases)
    model = refit(gas, cases).combined
    path = MASTER_FOLDER / "gas_combined.yaml"
    lines = [
        path.read_text(encoding="utf-8").partition("    zone_weights:")[0].rstrip("\n"),
        f"    zone_weights: {{{', '.join(f'{name}: {weight}' for name, weight in model.zone_weights.items())}}}",
        "    coefficients:",
    ]
    for name, row in model.coefficients.items():
        key = f'"{name}":'
        lines.append(f"      {key:<13}[{', '.join(f'{value:7.3f}' for value in row)}]")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    print(f"Fitted to {len(cases)} cases; wrote {path.name}")


if __name__ == "__main__":
    main()
