"""Users' files and the named areas, read into a service area and the other inputs of a plan."""
