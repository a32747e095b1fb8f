"""The ways to treat dense columns, on models that have some."""

from argparse import Namespace

import grading
import pages
from cases import named
from measure import Stopwatch, load
from places import PAPERS_PAGE
from solvers import Result

MODELS = ["israel", "seba", "fit1p", "fit2p", "deter3", "scsd8-2r-216", "stocfor3"]
# Presolve would change the dense columns for which these two are known.
AS_GIVEN = {"israel", "seba"}
WAYS = ["auto", "split", "border", "off"]


def cell(result: Result) -> str:
    nonzeros = result.statistics.get("factor_nonzeros", 0)
    return f"{nonzeros:,.0f} / {result.iterations} / {1000 * result.cpu_seconds:,.0f}"


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    rows, all_hold = [], True
    for case in named(MODELS):
        lp, presolve = load(case.path), "off" if case.name in AS_GIVEN else "on"
        row = [case.name + (", `presolve=off`" if case.name in AS_GIVEN else "")]
        for way in WAYS:
            options = {"threads": "1", "presolve": presolve, "dense_columns": way}
            result = watch.fastest(case.name, "freepath", lp, options)
            fault = grading.fault(case, result)
            row.append(pages.marked(cell(result), fault))
            all_hold = all_hold and not fault
        rows.append(row)
    text = (
        f"{pages.table(['Model', *(f'`{way}`' for way in WAYS)], rows)}\n\nEach cell gives the factor's "
        f"nonzeros / the iterations / CPU milliseconds, with `threads=1` on {pages.machine()}."
    )
    pages.publish(PAPERS_PAGE, "dense", text, arguments)
    return all_hold
