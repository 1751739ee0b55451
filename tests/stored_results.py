"""The part of a result that a release stores. To record one: python -m tests.stored_results tests/fixtures/FOLDER"""

import json
import sys
import warnings
from pathlib import Path

import femcore

_MOST_COMBINATIONS = 3


def without_prose(data):
    """Sentences may be reworded, and ten digits are more than are compared."""
    if isinstance(data, dict):
        return {key: without_prose(value) for key, value in data.items() if key not in ("warnings", "notes", "reason")}
    if isinstance(data, list):
        return [without_prose(value) for value in data]
    return float(f"{data:.10g}") if isinstance(data, float) else data


def stored_part(model, results):
    """The reactions and displacements of every case, and all of the envelopes and of a few combinations."""
    data = results.to_dict(stations=3)
    combinations = [name for name in data["results"] if name not in model.cases][-_MOST_COMBINATIONS:]
    data["results"] = {
        name: result if name in combinations else {key: result[key] for key in ("reactions", "displacements")}
        for name, result in data["results"].items()
        if name in model.cases or name in combinations
    }
    data["stability"] = {"factor": results.stability.factor}  # round-off picks one of two mirrored combinations
    return without_prose(data)


def keys_of(data):
    """The paths to all that an analysis reports. Its numbers are held by its own tests, and may be corrected."""
    if isinstance(data, list):
        return sorted({path for item in data for path in keys_of(item)})
    items = data.items() if isinstance(data, dict) else ()
    return sorted({path for key, value in items for path in (key, *(f"{key}/{each}" for each in keys_of(value)))})


def reported_keys(folder):
    built, arch = (femcore.load(folder / f"{name}.toml") for name in ("built", "arch"))
    return {
        "design": keys_of(femcore.design(built).to_dict()),
        "buckle_out_of_plane": keys_of(femcore.buckle_out_of_plane(built, "dead", 1).to_dict()),
        "limit_load": keys_of(femcore.limit_load(arch, "snow").to_dict()),
    }


def record(folder):
    stored = {"keys.json": reported_keys(folder)}
    for path in folder.glob("*.toml"):
        model = femcore.load(path)
        stored[f"{path.stem}.result.json"] = stored_part(model, femcore.solve(model))
    for name, data in stored.items():
        with (folder / name).open("x", encoding="utf-8") as file:  # what is recorded is never changed
            print(json.dumps(data, separators=(",", ":")), file=file)


if __name__ == "__main__":
    warnings.simplefilter("ignore", femcore.FemcoreWarning)
    record(Path(sys.argv[1]))
