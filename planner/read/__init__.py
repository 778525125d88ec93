"""Users' files and the named areas, read into a service area, sites or a beam list."""
