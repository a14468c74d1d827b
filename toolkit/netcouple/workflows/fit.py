"""Fit the gateways' degrees of a stored run."""

from pathlib import Path
from typing import Any

from netcouple.coupling.paper.fits import fit_gateways
from netcouple.coupling.paper.heuristics import form_for
from netcouple.store import open_store
from netcouple.workflows.systems import system_of_run


def fit_run(db: str | Path | None, run_id: str, resamples: int, seed: int) -> dict[str, Any]:
    """Store the fits as the run's analysis 'fit', and return that."""
    with open_store(db) as store:
        run = store.run(run_id)
        system = system_of_run(store, run)
    fit = fit_gateways(system, run.links, resamples=resamples, seed=seed)
    document = {"run": run.id, **fit.as_dict(), "resamples": resamples, "seed": seed}
    for side, name, network in zip("ab", run.names, system.networks, strict=True):
        document[side] |= {
            "network": name,
            "network_mean_degree": float(network.degrees.mean()),
            "form": form_for(network.degrees),
        }
    with open_store(db) as store:
        store.save_analysis(run.id, "fit", document)
    return document
