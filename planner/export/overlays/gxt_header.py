"""The names in the headers of GXT files, as short and as plain as those of filed ones."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from string import ascii_uppercase, digits

from planner.common.remarks import Remarks
from planner.common.wording import listed, strip_accents
from planner.export.options import GXT_NAME_LENGTH, NOT_FOR_GXT, Outputs
from planner.export.overlays.content import Content

_ID_LENGTH = 4


@dataclass(frozen=True)
class Header:
    notice_id: int
    administration: str
    sat_name: str
    beam_ids: list[str]
    """One for each beam."""


def make_header(content: Content, outputs: Outputs, remarks: Remarks) -> Header:
    beams = content.radiations[0].beams
    return Header(
        1 if outputs.gxt_notice_id is None else outputs.gxt_notice_id,
        outputs.gxt_adm or "XXX",
        outputs.gxt_sat_name or _name_satellite(content.scene.area.name, remarks),
        name_beams(beams["beam_id"].tolist(), list(beams.get("name", ())), remarks),
    )


def _name_satellite(area_name: str, remarks: Remarks) -> str:
    words = NOT_FOR_GXT.sub(" ", strip_accents(area_name)).split()
    name = " ".join(words)[:GXT_NAME_LENGTH].strip() or "SATELLITE"
    if name != area_name:
        remarks.warn(
            f"The GXT files call the satellite {name}, since their sat_name holds at most "
            f"{GXT_NAME_LENGTH} ASCII characters. Choose a name with `gxt_sat_name`."
        )
    return name


def name_beams(numbers: Sequence[int], names: Sequence[str] | None, remarks: Remarks) -> list[str]:
    """Unique ids. Each is the beam's name if that fits, else its number, else a code: A000."""
    names = [name.strip() for name in names or [""] * len(numbers)]
    n_uses = Counter(name.upper() for name in names)
    ids = [name if _fits(name) and n_uses[name.upper()] == 1 else "" for name in names]
    taken = {each.upper() for each in ids}
    codes = map("".join, product(ascii_uppercase, *[digits] * (_ID_LENGTH - 1)))
    changed = []
    for index, number in enumerate(numbers):
        if not ids[index]:
            is_free = _fits(str(number)) and str(number) not in taken
            ids[index] = str(number) if is_free else next(c for c in codes if c not in taken)
            if names[index] or not is_free:
                changed.append(f"{names[index] or f'beam {number}'} is {ids[index]}")
    if changed:
        remarks.warn(
            f"A beam's id in a GXT file must be unique, and at most {_ID_LENGTH} ASCII characters. "
            f"So in those files {listed(changed)}."
        )
    return ids


def _fits(text: str) -> bool:
    return 0 < len(text) <= _ID_LENGTH and not NOT_FOR_GXT.search(text)
