from planner.performance.antennas import crowded_pairs

__all__ = ["crowded_pairs"]
