"""Satellite geometry: ground and view, the horizon and the antimeridian."""
