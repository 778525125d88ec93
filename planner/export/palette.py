"""The colours that all maps, overlays and pages share."""

# The first eight are Okabe and Ito's, which readers with any common colour blindness tell apart;
# the rest, for two sizes and for users' lists, are from Paul Tol's muted scheme.
CELL_COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#F0E442",
    "#000000",
    "#332288",
    "#999933",
    "#882255",
    "#44AA99",
    "#117733",
    "#AA4499",
)
GAP_COLOUR = "#D7191C"
FILL_OPACITY = 0.35


def cell_colour(frequency_cell: int) -> str:
    """The colours repeat only if each of two sets has more than seven cells."""
    return CELL_COLOURS[(frequency_cell - 1) % len(CELL_COLOURS)]
