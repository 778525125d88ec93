"""What kind of thing a column holds, going by its heading and then by its cells."""

import re
from enum import Enum

import numpy as np

from planner.read.tables.cells import parse_number
from planner.read.tables.headers import heading_words
from planner.read.tables.table import SAMPLE_ROWS, Table, is_blank


class Kind(Enum):
    """Each value completes the words 'It seems to hold'."""

    DEMAND = "a demand"
    COUNT = "a count"
    UNKNOWN = "numbers"
    RATIO = "a ratio, such as a density or a speed"
    TIME = "times"
    IDENTIFIER = "identifiers"
    MEASURE = "a height, a size or the like"


def _any_word(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b({words})\b")


# These are matched against a heading's words, in lower case and joined by spaces.
_TIME_UNITS = (
    r"years?|yr|fy|quarter|season|month|week|weekday|day|hours?|hr|minute|ano|annee|anno|jahr|mes"
    r"|mois|monat|hora|heure|stunde"
)
_TIME = _any_word(
    rf"{_TIME_UNITS}|date|time|datetime|timestamp|ts|utc|epoch|period|scenario|fecha|datum|zeit"
)
_PER_TIME = _any_word(rf"(per|busy|peak) ({_TIME_UNITS}|s|sec|second|h)")
_DEMAND = _any_word(
    r"demand[ae]?|traffic|[kmgt]?bps|[kmgt]bits?|pop|population|poblacion|populacao|einwohner"
    r"|people|inhabitants|habitantes|households|users|subscribers|customers|terminals|weight|value"
)
_COUNT = _any_word(
    r"counts?|(number|no|nr) of|^(n|num) \w+|^(total|sum|amount|quantity|load)$|persons|residents"
    r"|homes|dwellings|premises|buildings|devices|connections|passengers|ships|vessels|flights"
)
_AVERAGE = _any_word("avg|average|mean|median")
_RATIO = _any_word(
    r"\w*dens(it\w*|idad\w*)?|\w*dichte|per|pct|perc|percent\w*|share|ratio|fraction|growth|change"
    r"|(?<!bit )(?<!data )rate(?!.*(bps|bit))|penetration|capita|pd|km 2$|sq ?(km|mi)$"
    r"|speed(?!.*(bps|bit))|velocity|knots|sog|cog|course|heading"
)
_IDENTIFIER = _any_word(
    r"^(id|code?)(?! of)|(id|fid|gid|uid|objectid|geoid|geonameid|code|key|no|nr|num|number|index"
    r"|rank|name|type|class|category|status)( \d+)?$|fips|zip|zipcode|postcode|mmsi|imo|icao|squawk"
    r"|serial|phone|imei|unnamed"
)
_MEASURE = _any_word(
    r"^z$|alt|altitude|elev|elevation|height|depth|(area|len|leng|length|width)( \w+)?( 2)?$"
    r"|tessellate|extrude|visibility|draw order"
)
_DATE_OR_CLOCK = re.compile(r"\d{4}-\d\d\b.*|\d\d?[./]\d\d?[./]\d{4}\b.*|\d\d?:\d\d(:\d\d)?")
_BIT_RATE = re.compile(
    r"\b(?:([kmgt]?)bps|([kmgt] ?|kilo|mega|giga|tera)bits? ?(?:per )?s(?:ec|econd)?)\b(?! per)"
)
_PREFIXES_MBPS = {"": 1e-6, "k": 0.001, "m": 1.0, "g": 1000.0, "t": 1e6}
_LEAST_DIGITS = 7  # of codes that are told by their equal length alone


def column_kind(table: Table, column: int) -> Kind:
    kind = heading_kind(table.full_headings[column])
    return _kind_of_cells(table, column) if kind is Kind.UNKNOWN else kind


def heading_kind(heading: str) -> Kind:
    """An amount in a unit of time, such as flights per day, is no ratio: it can be added up."""
    words = _PER_TIME.sub("", _spell_out(heading)).strip()
    is_demand, is_count = _DEMAND.search(words), _COUNT.search(words)
    if _RATIO.search(words) and not (_MEASURE.search(words) and "per" not in words.split()):
        return Kind.RATIO
    if _TIME.search(words.rpartition(" ")[2] if is_demand or is_count else words):
        return Kind.TIME
    if _IDENTIFIER.search(words):
        return Kind.IDENTIFIER
    if is_demand or is_count:
        return Kind.UNKNOWN if _AVERAGE.search(words) else Kind.DEMAND if is_demand else Kind.COUNT
    return Kind.MEASURE if _MEASURE.search(words) else Kind.UNKNOWN


def unit_mbps(heading: str) -> float | None:
    """The unit that a heading gives, in Mbit/s, if it is a bit rate. MB/s is bytes, and is none."""
    found = _BIT_RATE.search(_spell_out(heading))
    if not found or re.search("[kKMGT]Bps", heading):
        return None
    return _PREFIXES_MBPS[(found[1] or found[2] or "")[:1]]


def _spell_out(heading: str) -> str:
    spelt = re.sub(r"([kKMGT])b/s", r" \1bps", heading)
    return " ".join(heading_words(spelt.replace("/", " per ").replace("%", " percent ")))


def _kind_of_cells(table: Table, column: int) -> Kind:
    """Dates and years are times. Row numbers, and long codes of equal length, are identifiers."""
    texts = [text.strip() for text in table.texts(column, SAMPLE_ROWS) if not is_blank(text)]
    if texts and all(map(_DATE_OR_CLOCK.fullmatch, texts)):
        return Kind.TIME
    if table.has_header and column == 0 and table.headings[0] == "column 1":  # from pandas or R
        return Kind.IDENTIFIER
    values = np.array([parse_number(text, table.decimal_mark) for text in texts])
    if len(values) < 2 or (values % 1 != 0).any():
        return Kind.UNKNOWN
    if values.min() >= 1950 and values.max() <= 2100:
        return Kind.TIME
    lengths = {len(text.removesuffix(".0")) for text in texts}
    are_codes = len(lengths) == 1 and lengths.pop() >= _LEAST_DIGITS and (values % 1000).any()
    are_codes = are_codes or any(re.fullmatch(r"0\d+", text) for text in texts)
    is_counter = len(values) > 3 and (np.diff(values) == 1).all()
    return Kind.IDENTIFIER if are_codes or is_counter else Kind.UNKNOWN
