"""Safety stock placement on the real supply chains of Willems (2008).

    python -m benchmarks.placement DATA

DATA/willems holds NN_stages.csv and NN_arcs.csv, and placement.csv with the best values of an integer program.
"""

import sys
import time
from pathlib import Path
from typing import Any

import pandas as pd

from plenish.methods import calculate

_FIELDS = {
    "Stage Name": "name",
    "stageTime": "time",
    "stageCost": "cost",
    "stdDevDemand": "sigma",
    "serviceLevel": "service_level",
    "maxServiceTime": "max_service_time",
}


def chain_inputs(folder: Path, chain: str) -> dict[str, Any]:
    stages = pd.read_csv(folder / f"{chain}_stages.csv")[list(_FIELDS)].rename(columns=_FIELDS)
    return {
        "stages": [stage.dropna().to_dict() for _, stage in stages.iterrows()],
        "arcs": pd.read_csv(folder / f"{chain}_arcs.csv").to_numpy().tolist(),
    }


def main(data: Path) -> None:
    folder, rows = data / "willems", []
    known = pd.read_csv(folder / "placement.csv", dtype={"chain": str}).set_index("chain")["best"]
    for chain in sorted(path.name[:2] for path in folder.glob("*_stages.csv")):
        inputs, began = chain_inputs(folder, chain), time.process_time()
        found = calculate("safety_stock_placement", inputs | {"time_limit": 20})
        rows.append(
            {
                "chain": chain,
                "stages": len(inputs["stages"]),
                "value": round(found["value"]),
                "saving": 1 - found["value"] / found["every_stage_value"],
                "above_bound": found["value"] / found["lower_bound"] - 1,
                "of_best_known": found["value"] / known.get(chain, float("nan")),
                "status": found["status"],
                "cpu_seconds": round(time.process_time() - began, 2),
            }
        )
    table = pd.DataFrame(rows)
    print(table.round(4).to_string(index=False))
    print(f"Median saving {table['saving'].median():.1%}, largest {table['saving'].max():.1%}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
