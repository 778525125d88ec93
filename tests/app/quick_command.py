"""The command with short searches. The page's tests do not judge the searches."""

from planner.cli import main
from tests.short_searches import SHORT, set_searches

if __name__ == "__main__":
    set_searches(SHORT)
    main()
