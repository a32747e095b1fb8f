"""Where the benchmarks read and write."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
LIBRARY = Path(os.environ.get("FREEPATH_LIB", TARGET / "release/libfreepath.so")).resolve()
SET_LISTS = ROOT / "benches/sets"
RESULTS = TARGET / "bench"
README = ROOT / "README.md"
DISTRIBUTED_PAGE = ROOT / "docs/distributed.md"
PAPERS_PAGE = ROOT / "docs/papers.md"
PERFORMANCE_PAGE = ROOT / "docs/performance.md"


def model_folder() -> Path:
    """The folder that holds a folder of files for each set. As in the tests, it is relative to ROOT."""
    if not (named := os.environ.get("FREEPATH_LP_DIR")):
        raise ValueError("set FREEPATH_LP_DIR to the folder of the model sets: see docs/benchmarks.md")
    return ROOT / named
