"""Where the beams go: lattice, search, coverage proof and reuse. Knows only angles."""
