"""From a service area to a shaped reflector and the figures of its beam."""

from dataclasses import replace

import shapely

from planner.antenna import validity
from planner.antenna.design import Antenna
from planner.antenna.po.reflector import Reflector
from planner.antenna.shaped import ShapedBeam, shaped_beam
from planner.antenna.shaping import Goal, SampledArea, ShapedPattern, focal_feed, shape_reflector
from planner.common.directions import Frame, angle_deg, from_az_el, to_az_el_deg
from planner.common.errors import InputError
from planner.common.polygons import polygonal
from planner.common.progress import announce
from planner.common.remarks import Remarks
from planner.common.wording import east_west
from planner.contoured import hardware
from planner.contoured.records import Avoided, ShapingInputs
from planner.contoured.result import ContouredBeam
from planner.earth.area import ServiceArea, area_km2
from planner.earth.view import project_area
from planner.layout.beams import CENTRE_DECIMALS
from planner.layout.target import Target, grow_target
from planner.placing.scene import Scene, build_scene
from planner.settings import Settings

MOST_COST_DB = 6.0  # of the least directivity, for the isolation
LEAST_RADIUS_WL = 5.0  # physical optics takes the surface as flat over a few wavelengths
LEAST_DIAMETER_WL = 10.0

_NOTABLE_COST_DB = 1.0
_AROUND_WIDTHS = 2.0  # how far beyond the target the peaks are looked for
_MOST_SHARED = 0.5  # of either area


def make_contoured_beam(
    area: ServiceArea, settings: Settings, inputs: ShapingInputs, remarks: Remarks
) -> ContouredBeam:
    """Shape a reflector to the area, and solve it. The settings are those of `keep_shared`."""
    scene = build_scene(area, settings)
    remarks = scene.remarks + inputs.remarks + remarks
    frame = Frame(from_az_el(to_az_el_deg(scene.target.frame.centre).round(CENTRE_DECIMALS)))
    planes = [_in_plane(scene.target, frame)]
    if inputs.avoid:
        planes.append(_in_plane(_target_to_avoid(inputs.avoid, scene, settings), frame))
    settings = replace(settings, sat_lon_deg=scene.satellite.lon_deg, pattern="po")
    settings, antenna = hardware.choose_antenna(settings, planes, inputs.shared.feed, remarks)
    target, *avoid = (SampledArea(plane, hardware.width_deg(antenna)) for plane in planes)

    paraboloid = Reflector(antenna.aperture, 0.0)
    feed = focal_feed(antenna, paraboloid)
    pattern, avoided = shape_reflector(paraboloid, feed, Goal(target)), None
    if avoid:
        pattern, avoided = _avoid(paraboloid, pattern, Goal(target, avoid[0], inputs.isolation_db))
    _check_surface(antenna, pattern, remarks)

    announce("Solving the reflector")
    around = target.surroundings(_AROUND_WIDTHS)
    beam = ContouredBeam(
        settings=settings,
        inputs=inputs,
        remarks=remarks,
        scene=scene,
        antenna=antenna,
        frame=frame,
        target=target,
        pattern=pattern,
        least=target.find_least(pattern.level_dbi),
        peak=around.find_greatest(pattern.level_dbi),
        cross_peak=around.find_greatest(pattern.cross_dbi),
        least_xpd_db=target.find_least(pattern.xpd_db).level_dbi,
        avoided=avoided,
        estimate=_estimate(antenna, scene.target, inputs.edge_db, remarks),
    )
    _tell_of_isolation(beam, remarks)
    if sites := beam.served_sites:
        remarks.warn(*sites.renaming_warnings)
    return beam


def _in_plane(target: Target, frame: Frame) -> shapely.Geometry:
    """In the equidistant plane about the boresight."""
    return shapely.transform(
        target.plane, lambda points: frame.to_equidistant_deg(target.frame.from_equidistant(points))
    )


def _target_to_avoid(avoid: ServiceArea, scene: Scene, settings: Settings) -> Target:
    """All of the area that is above the horizon, grown by the pointing error."""
    area, satellite = scene.area, scene.satellite
    if polygonal(avoid.geometry & satellite.ground_above(0.0)).is_empty:
        raise InputError(
            f"`avoid` is {avoid.name}, which is below the horizon from "
            f"{east_west(satellite.lon_deg)}, so no beam reaches it. Leave it out."
        )
    shared_km2 = area_km2(polygonal(avoid.geometry & area.geometry))
    if shared_km2 > _MOST_SHARED * min(avoid.area_km2, area.area_km2):
        raise InputError(
            f"`avoid` is {avoid.name}, which shares {shared_km2:,.0f} km² with {area.name}. A beam "
            "cannot both serve and avoid a place; give areas that lie apart."
        )
    view = project_area(avoid, satellite, 0.0, Remarks())  # what is hidden gets no power
    return grow_target(view.az_el, settings.pointing_error_deg)


def _avoid(paraboloid: Reflector, free: ShapedPattern, goal: Goal) -> tuple[ShapedPattern, Avoided]:
    """`free` was shaped with no area to avoid. It shows what the isolation costs."""
    region = goal.avoid
    assert region
    pattern, free_dbi = free, goal.target.find_least(free.level_dbi).level_dbi
    if goal.find_missing_db(free):
        goal = replace(goal, floor_dbi=free_dbi - MOST_COST_DB)
        pattern = min(shape_reflector(paraboloid, free.feed, goal), free, key=goal.find_missing_db)
    return pattern, Avoided(region, region.find_greatest(pattern.level_dbi), free_dbi)


def _check_surface(antenna: Antenna, pattern: ShapedPattern, remarks: Remarks) -> None:
    reflector, feed = pattern.reflector, pattern.feed
    if antenna.feed:
        rim_deg = angle_deg(feed.rays_to(reflector.probes_wl), feed.axis).max()
        antenna.feed.require_reach(rim_deg, "the feed of the shaped reflector")
    if reflector.least_radius_wl < LEAST_RADIUS_WL:
        remarks.warn(
            f"The surface's least radius of curvature is {reflector.least_radius_wl:.1f} "
            f"wavelengths. Physical optics holds above about {LEAST_RADIUS_WL:g}, so these figures "
            "are in doubt. Use a larger `diameter` or `f_over_d`."
        )
    if antenna.aperture.diameter_wl < LEAST_DIAMETER_WL:
        remarks.warn(
            f"The reflector is under {LEAST_DIAMETER_WL:g} wavelengths across. Diffraction at its "
            "rim then matters, and physical optics leaves that out. Use a larger `diameter`."
        )


def _estimate(antenna: Antenna, target: Target, edge_db: float, remarks: Remarks) -> ShapedBeam:
    """Eq. 28. Doubts of the Gaussian model do not touch physical optics, so they are only notes."""
    found = shaped_beam(antenna, target.area_sq_deg, scan_deg=target.radius_deg, edge_db=edge_db)
    pencil = antenna.beams()
    remarks.warn(
        *validity.shape_warnings(antenna, pencil), *validity.horn_warnings(antenna, pencil)
    )
    others = (each for each in found.warnings if each not in remarks.warnings)
    remarks.note(*(f"This concerns only the estimate by Eq. 28. {each}" for each in others))
    return found


def _tell_of_isolation(beam: ContouredBeam, remarks: Remarks) -> None:
    if not (beam.avoided and beam.inputs.avoid):
        return
    name, cost_db = beam.inputs.avoid.name, beam.avoided.free_dbi - beam.eoc_dbi
    if not beam.meets_targets:
        gap_deg = shapely.distance(beam.target.plane, beam.avoided.area.plane)
        widths = gap_deg / beam.estimate.beamwidth_deg
        cause = (
            "The two areas touch, once each has its pointing margin, so no reflector can part "
            "them. Give areas that lie apart."
            if gap_deg == 0
            else f"The two areas are {gap_deg:.2g}° apart, which is {widths:.2g} beamwidths"
            + (": too close for this diameter" if widths < hardware.GAP_BEAMWIDTHS else "")
            + ". Use a larger `diameter` or a lower `isolation_db`."
        )
        remarks.warn(
            f"An isolation of {beam.inputs.isolation_db:g} dB from {name} is out of reach; the "
            f"best that was found is {beam.isolation_db:z.1f} dB. {cause}"
        )
    if cost_db > _NOTABLE_COST_DB:
        remarks.warn(
            f"Keeping the beam off {name} costs {cost_db:.1f} dB: without `avoid`, the least "
            f"directivity is {beam.avoided.free_dbi:.2f} dBi. The search gives up no more than "
            f"about {MOST_COST_DB:g} dB."
        )
