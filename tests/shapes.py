"""Random service areas of each awkward kind, in lon/lat about a slot at 0°."""

import numpy as np
import shapely
from hypothesis import strategies as st


def blob(random, centre, radius_deg):
    turn = np.linspace(0, 2 * np.pi, 11, endpoint=False)
    reach_deg = radius_deg * random.uniform(0.35, 1, len(turn))
    return shapely.Polygon(centre + reach_deg[:, None] * np.c_[np.cos(turn), np.sin(turn)])


def somewhere(random):
    return random.uniform(-35, 35, 2)


def plain(random):
    return blob(random, somewhere(random), random.uniform(6, 16))


def thin(random):
    path = somewhere(random) + random.uniform(-9, 9, (4, 2)).cumsum(axis=0)
    return shapely.LineString(path).buffer(0.02, quad_segs=1)


def holed(random):
    centre = somewhere(random)
    return shapely.Point(centre).buffer(17, quad_segs=3).difference(blob(random, centre, 15))


def scattered(random):
    centres = somewhere(random) + random.uniform(-14, 14, (12, 2))
    return shapely.union_all([blob(random, centre, random.uniform(0.01, 1)) for centre in centres])


def speck(random):
    return blob(random, somewhere(random), random.uniform(0.001, 1))


def at_the_edge(random):
    centre = np.array([random.choice([-74, 74]), random.uniform(-15, 15)])
    return blob(random, centre, random.uniform(10, 20))


KINDS = (plain, thin, holed, scattered, speck, at_the_edge)


def areas(kind):
    return st.integers(0, 2**32).map(lambda seed: kind(np.random.default_rng(seed)))
