"""The iterations of McShane's method beside Table 2 of Gondzio and Tachat's report on IPMLO (1992)."""

from argparse import Namespace

import grading
import pages
from cases import named
from measure import Stopwatch, load
from places import PAPERS_PAGE

PAPER_ITERATIONS = {
    "afiro": 13,
    "adlittle": 19,
    "share2b": 17,
    "share1b": 54,
    "scagr7": 22,
    "scsd6": 15,
    "beaconfd": 20,
    "israel": 34,
    "brandy": 29,
    "sc205": 21,
    "e226": 35,
    "sctap1": 27,
    "bandm": 29,
    "scfxm1": 31,
    "scagr25": 33,
    "scrs8": 52,
}
LIKE_THE_PAPER = {"method": "mcshane", "presolve": "off", "tolerance": "1e-6"}


def run(arguments: Namespace, watch: Stopwatch) -> bool:
    rows, counts, all_hold = [], [], True
    for case in named(PAPER_ITERATIONS):
        lp = load(case.path)
        like, default = (watch.fastest(case.name, "freepath", lp, own) for own in (LIKE_THE_PAPER, {}))
        # The paper's tolerance does not promise the digits of the reference objective.
        faults = ["", like.flaw if like.status == "optimal" else like.status, grading.fault(case, default)]
        counts.append([PAPER_ITERATIONS[case.name], like.iterations, default.iterations])
        rows.append([case.name, *map(pages.marked, map(str, counts[-1]), faults)])
        all_hold = all_hold and not any(faults)
    rows.append(["**All**", *(str(sum(column)) for column in zip(*counts, strict=True))])
    table = pages.table(["Model", "Paper", "`mcshane`", "Default options"], rows)
    pages.publish(PAPERS_PAGE, "mcshane", table, arguments)
    return all_hold
