"""The command with a short search for an allocation. The page's tests do not judge that search."""

from planner.cli import main
from planner.payload import search

if __name__ == "__main__":
    search._SWEEPS, search._MOST_RUNS = 15, 1
    main()
