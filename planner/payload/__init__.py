"""Who gets which part of the band, the time and the power. `link` says what that is worth."""

from planner.payload.assess import assess_payload, check_payload
from planner.payload.given import held_allocation, hold_allocation
from planner.payload.limits import LIMITS
from planner.payload.result import Payload

__all__ = [
    "LIMITS",
    "Payload",
    "assess_payload",
    "check_payload",
    "held_allocation",
    "hold_allocation",
]
