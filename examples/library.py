"""A plan as a GeoDataFrame, from a name, a shapely geometry or a file."""

import shapely

from planner import Settings, plan_area, write_plan

settings = Settings(sat_lon_deg=-60, beam_deg=0.8, apertures=3)

brazil = plan_area("Brazil", settings)
print(brazil.beams[["beam_id", "lon_deg", "lat_deg", "eoc_dbi", "ci_db"]].head())

caribbean = plan_area(shapely.box(-85, 10, -60, 23), settings)
print(len(caribbean.beams), "beams over the Caribbean")

write_plan(caribbean, "caribbean", formats="geojson")
wider = plan_area("caribbean/beams.geojson", settings)
print(len(wider.beams), "beams over their footprints")
