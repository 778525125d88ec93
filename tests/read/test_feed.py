import numpy as np
import pytest

from planner import InputError
from planner.read.feed import read_feed
from tests.antenna.horn.summation import HALF, combined, cut_text, gaussian, power, uneven

HORN = uneven()
TEXT = cut_text(HORN, step_deg=3)


@pytest.fixture
def read(tmp_path):
    def from_text(text, *choices, suffix="cut"):
        path = tmp_path / f"horn.{suffix}"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return read_feed(path, *choices)

    return from_text


def conical_text():
    phi = np.radians(np.arange(0, 361, 30))
    lines = []
    for theta_deg in range(0, 181, 3):
        rows = np.ascontiguousarray(np.transpose(HORN(np.radians(theta_deg), phi))).view(float)
        lines += ["A cone", f"0 30 13 {theta_deg} 1 2 2", *(" ".join(map(str, r)) for r in rows)]
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        TEXT.replace("E", "D"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("Field data in cuts", ""),
        conical_text(),
    ],
    ids=["plain", "fortran", "windows", "untitled", "conical"],
)
def test_the_directivity_is_that_of_the_radiated_power(read, text):
    feed = read(text)
    assert feed.directivity_dbi == pytest.approx(-10 * np.log10(power(HORN)), abs=0.01)
    assert not feed.remarks.warnings


def test_one_of_several_sets_must_be_chosen(read):
    text = cut_text(gaussian(10)) + cut_text(gaussian(20))
    assert read(text, 1).taper_db(10) == pytest.approx(3.01, abs=0.01)
    assert read(text, 2).taper_db(20) == pytest.approx(3.01, abs=0.01)
    with pytest.raises(InputError, match=r"holds 2 sets.*`feed_set`"):
        read(text)
    with pytest.raises(InputError, match="`feed_set` is 3"):
        read(text, 3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT[: len(TEXT) // 2], "cut off"),
        (TEXT[:-6], "cut off"),
        (cut_text(HORN, phi_deg=[0]), "too few cuts"),
        (TEXT.replace(" 3 1 2", " 9 1 2"), "ICOMP is 9"),
        (TEXT.replace(" 3 1 2", " 1 1 2"), "ICOMP names"),
        (cut_text(HORN, first_deg=10), "from the axis"),
        ("lon,lat\n1,2\n", "not a TICRA .cut file"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_file_that_stops_short_says_what_was_assumed(read):
    assert "radiate nothing beyond" in read(cut_text(gaussian(10), last_deg=60)).remarks.notes[-1]
    assert "dB lower" in read(cut_text(gaussian(10), last_deg=25)).remarks.warnings[-1]


def grid_text(suffix, horns, theta_deg=range(0, 181, 3), phi_deg=range(0, 361, 30)):
    """A file as HFSS, CST or FEKO writes it, of a horn for each frequency in GHz."""
    theta, phi = np.meshgrid(theta_deg, phi_deg, indexing="ij" if suffix == "ffd" else "xy")
    theta, phi, n_theta, n_phi = theta.ravel(), phi.ravel(), len(theta_deg), len(phi_deg)
    lines = {
        "ffd": [
            *(f"{each[0]} {each[-1]} {len(each)}" for each in (theta_deg, phi_deg)),
            f"Frequencies {len(horns)}",
        ],
        "ffs": [
            f"// CST Farfield Source File\n\n// Version:\n3.0\n\nFarfield\n\n{len(horns)}\n",
            "// Position\n0 0 0\n// zAxis\n0 0 1\n// xAxis\n1 0 0\n// Power , Frequency",
            *(f"0.49\n0.499\n0.5\n{freq_ghz * 1e9:e}\n" for freq_ghz in horns),
        ],
        "ffe": ["##File Type: Far field\n##File Format: 8\n** A comment\n"],
    }[suffix]
    for freq_ghz, horn in horns.items():
        fields = horn(np.radians(abs(theta)), np.radians(phi + 180 * (theta < 0)))
        fields = np.where(theta < 0, -1, 1) * np.array(fields)
        parts = np.ascontiguousarray(fields.T, dtype=complex).view(float)
        heading, table = {
            "ffd": (f"Frequency {freq_ghz * 1e9:e}", parts),
            "ffs": (f"// Samples\n{n_phi} {n_theta}\n\n// >> Phi, Theta", np.c_[phi, theta, parts]),
            "ffe": (
                f"\n#Frequency:   {freq_ghz * 1e9:E}\n#No. of Theta Samples: {n_theta}\n"
                f'#No. of Phi Samples: {n_phi}\n#  "Theta"  "Phi"  "Re(Etheta)"  "Im(Etheta)"  '
                '"Re(Ephi)"  "Im(Ephi)"  "Gain(Total)"',
                np.c_[theta, phi, parts, np.full(len(phi), -np.inf)],
            ),
        }[suffix]
        lines += [heading, *(" ".join(f"{value: .8e}" for value in row) for row in table)]
    return "\n".join(lines) + "\n"


each_format = pytest.mark.parametrize("suffix", ["ffd", "ffs", "ffe"])


@each_format
@pytest.mark.parametrize("theta_deg", [range(0, 181, 3), range(-180, 181, 3)], ids=["0", "-180"])
def test_each_format_gives_the_horn_of_a_cut_file_whatever_its_name(read, suffix, theta_deg):
    horn = uneven(lopsided=0.3)
    wanted = read(cut_text(horn, phi_deg=range(0, 360, 30), step_deg=3))
    for name in (suffix.upper(), "txt"):
        feed = read(grid_text(suffix, {20: horn}, theta_deg), None, 20, suffix=name)
        assert feed.pair == pytest.approx(wanted.pair, abs=1e-6)
        assert not feed.remarks.warnings


def test_an_ffd_file_may_have_commas_and_no_frequency(read):
    lines = grid_text("ffd", {20: gaussian(10)}).split("\n")
    text = "\n".join(",".join(line.split()) for line in lines if "Freq" not in line)
    assert read(text, None, 30, suffix="ffd").taper_db(10) == pytest.approx(3.01, abs=0.01)


@pytest.mark.parametrize("suffix", ["cut", "ffd", "ffs", "ffe"])
def test_the_set_is_chosen_by_its_frequency(read, suffix):
    horns = {20: gaussian(15), 30: gaussian(10)}
    if suffix == "cut":
        text = "".join(cut_text(it).replace("in cuts", f"at {f} GHz") for f, it in horns.items())
    else:
        text = grid_text(suffix, horns)
    for choices, half_power_deg, warned in [
        ((None, 20.2), 15, ""),
        ((None, 29.5), 10, ""),
        ((None, 27), 10, "is for 30 GHz, but it is used at 27 GHz"),
        ((1, 30), 15, "is for 20 GHz, but it is used at 30 GHz"),
    ]:
        feed = read(text, *choices, suffix=suffix)
        assert feed.taper_db(half_power_deg) == pytest.approx(3.01, abs=0.01)
        assert warned in "".join(feed.remarks.warnings)
        assert bool(warned) == bool(feed.remarks.warnings)


def test_a_band_in_a_title_is_no_frequency(read):
    assert not read(TEXT.replace("in cuts", "17.7 - 21.2 GHz"), None, 18).remarks.warnings


def test_the_uplinks_horn_has_its_own_key_and_no_set_to_choose(read):
    assert list(read(TEXT, None, 30, "uplink_feed_pattern").source) == ["uplink_feed_pattern"]
    with pytest.raises(InputError, match="Export a file with only the one"):
        read(TEXT + TEXT, None, 30, "uplink_feed_pattern")


@each_format
def test_a_grid_that_is_cut_off_or_damaged_is_refused(read, suffix):
    text = grid_text(suffix, {20: HORN, 30: HORN}, range(0, 91, 10), range(0, 91, 45))
    lines = text.split("\n")
    broken = [text[:end] for end in (0, 9, len(text) // 3, len(text) * 3 // 4, len(text) - 30)]
    broken += ["\n".join(lines[:-5] + [row] + lines[-4:]) for row in ("", "1 nan 2 3", "1 x 2 3")]
    for each in broken:
        with pytest.raises(InputError, match="again"):
            read(each, None, 20, suffix=suffix)


def test_a_feko_file_of_gains_alone_is_refused(read):
    text = grid_text("ffe", {20: HORN}).replace("Re(Etheta)", "Gain(Theta)")
    with pytest.raises(InputError, match=r"no column Re\(Etheta\)"):
        read(text, suffix="ffe")


def test_three_components_get_a_note(read):
    lines = [line + " 0 0" * ("E" in line) for line in TEXT.replace(" 1 2\n", " 1 3\n").split("\n")]
    assert "near field" in read("\n".join(lines)).remarks.notes[0]
    assert "near field" not in "".join(read(TEXT).remarks.notes)


def test_a_circular_horns_figures_leave_out_its_other_hand(read):
    wanted, other = combined(gaussian(10), (HALF, 1j * HALF)), combined(gaussian(40), (1, -1j))

    def horn(theta, phi):
        return wanted(theta, phi) + 0.05 * other(theta, phi)

    feed = read(cut_text(horn, icomp=2, phi_deg=range(0, 360, 45)))
    assert feed.directivity_dbi == pytest.approx(10 * np.log10(1.005 / power(horn)), abs=0.01)
    assert feed.taper_db(20) == pytest.approx(4 * 3.011, abs=0.01)


def test_thousands_of_cuts_give_a_bounded_series(read):
    text = cut_text(gaussian(20), phi_deg=np.arange(3600) / 10, last_deg=90, step_deg=10)
    feed = read(text)
    assert feed.pair.shape[2] < 200
    assert feed.taper_db(20) == pytest.approx(3.01, abs=0.01)


def test_a_coarse_grid_gives_the_directivity_of_a_cosine_pattern(read):
    def horn(theta, phi):
        return np.cos(theta) ** 20 * np.cos(phi), -(np.cos(theta) ** 20) * np.sin(phi)

    feed = read(grid_text("ffd", {20: horn}, range(0, 91, 5)), suffix="ffd")
    assert feed.directivity_dbi == pytest.approx(10 * np.log10(2 * (2 * 20 + 1)), abs=0.004)
