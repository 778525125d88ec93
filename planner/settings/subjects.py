"""The headings under which `--help` and the browser's form list the settings."""

from planner.antenna.settings import ANTENNA, BEAMS

SATELLITE, AREA, LAYOUT, PATTERN, TARGETS = "Satellite", "Area", "Layout", "Pattern", "Targets"
LIMITS, LISTS, OUTPUT = "Limits", "Your own beams and sites", "Output"
LINK, DEMAND, SERVER = "Link budget", "Demand", "Server"
NARROW, PAYLOAD, UPLINK = "Two beam sizes", "Payload", "Uplink"
SUBJECTS = (
    *(SERVER, SATELLITE, BEAMS, TARGETS, LIMITS, ANTENNA, PATTERN, LAYOUT, LINK, DEMAND),
    *(NARROW, PAYLOAD, UPLINK, LISTS, AREA, OUTPUT),
)
