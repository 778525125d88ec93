"""Plan the spot beams of a geostationary satellite over a service area."""
