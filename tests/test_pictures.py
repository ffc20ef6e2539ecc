"""What the pictures and the window show."""

import os
import shutil
import subprocess
import time

import numpy as np
import pytest
from helpers import LTBFE, ROOT, cli, program, solve, udl
from PIL import Image, ImageGrab

from ltbfe.output.plots import diagrams


def pixels(image):
    return np.asarray(image.convert("RGB"), dtype=int)


def beam(picture):
    """Where the blue of the beam's still parts is, less the colour bar."""
    red, green, blue = picture.transpose(2, 0, 1)
    mask = (blue - red > 25) & (blue - green > 8) & (red > 60)
    mask[int(0.88 * len(mask)) :, int(0.66 * mask.shape[1]) :] = False
    return mask


def differ(a, b):
    return np.mean(np.abs(a - b).max(axis=-1) > 30)


@pytest.mark.parametrize("length", [1.5, 30])
def test_short_and_long_beams_fill_the_frame_and_stay_inside_it(length, tmp_path):
    solve(udl(height="top"), length=length).plot(tmp_path / "a.png")
    picture = pixels(Image.open(tmp_path / "a.png"))
    assert all(edge.min() > 250 for edge in (picture[:6], picture[-6:], picture[:, :6], picture[:, -6:]))
    rows, columns = np.nonzero(beam(picture[:, 250:]))
    assert max(np.ptp(rows) / 900, np.ptp(columns) / 1600) > 0.45
    assert np.sum(np.abs(picture - [198, 40, 40]).max(axis=-1) < 40) > 500  # the loads' red


def test_two_modes_on_a_sheet_differ(tmp_path):
    solve(model={"modes": 2}).plot(tmp_path / "a.png", show="modes")
    first, second = np.split(pixels(Image.open(tmp_path / "a.png"))[100:], 2, axis=1)
    assert min(beam(first).mean(), beam(second).mean()) > 0.01
    assert differ(first, second) > 0.02


def test_an_animation_swings_both_ways(tmp_path):
    solve().plot(tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as gif:
        start = pixels(gif)
        gif.seek(gif.n_frames // 2)
        assert differ(start, pixels(gif)) > 0.02


def test_the_stresses_are_those_of_beam_theory_and_are_drawn_in_both_signs(tmp_path):
    result = solve(model={"fillets": False})
    expected = -result.mcr_kNm * 1e6 * result.points[:, 2] / result.section.Iy_mm4
    assert result._fields.stress[:, 0] == pytest.approx(expected, abs=0.03 * expected.max())
    result.plot(tmp_path / "a.png", show="stress")
    red, _, blue = pixels(Image.open(tmp_path / "a.png"))[:480, 200:1000].transpose(2, 0, 1)
    assert min(np.mean(red - blue > 50), np.mean(blue - red > 50)) > 0.01


def test_the_diagrams_show_the_moment_and_a_half_sine_wave():
    result = solve()
    moment, _, sideways, twist = diagrams(result).axes
    assert moment.lines[0].get_ydata() == pytest.approx(result.mcr_kNm)
    for x, y in (sideways.lines[0].get_data(), twist.lines[0].get_data()):
        assert y / y[len(y) // 2] == pytest.approx(np.sin(np.pi * x / 8), abs=0.01)


def test_a_sweeps_row_can_be_viewed(tmp_path):
    folder = shutil.copytree(ROOT / "tests/stored/format1/sweep", tmp_path / "sweep")
    assert cli("view", folder, "--row", 4, "--to", tmp_path / "a.png").returncode == 0
    assert beam(pixels(Image.open(tmp_path / "a.png"))).mean() > 0.02
    assert "rows 1 to 4" in cli("view", folder, "--row", 5).stderr


@pytest.fixture
def display():
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        yield ":" + server.stdout.readline().strip()
        server.terminate()


def test_the_window_steps_through_modes_and_its_slider_sets_the_amplitude(display, tmp_path):
    solve(model={"modes": 2}).save(tmp_path)
    env = os.environ | {"DISPLAY": display}

    def send(*words):
        subprocess.run([program("xdotool"), *map(str, words)], env=env, check=True)

    def shown(condition):
        deadline = time.monotonic() + 60
        while not condition(picture := pixels(ImageGrab.grab(xdisplay=display))):
            assert time.monotonic() < deadline
            time.sleep(0.2)
        return picture

    viewer = subprocess.Popen([*LTBFE, "view", tmp_path], env=env)
    try:
        first = shown(lambda picture: beam(picture).mean() > 0.01)
        send("mousemove", 900, 500, "sleep", 1, "key", "Right")
        shown(lambda picture: differ(picture, first) > 0.02)
        send("key", "Left")
        shown(lambda picture: differ(picture, first) < 0.002)
        send("mousemove", 1108, 50, "mousedown", 1, "sleep", 0.3, "mousemove", 950, 50, "sleep", 0.3, "mouseup", 1)
        shown(lambda picture: differ(picture[100:], first[100:]) > 0.02)
        send("key", "q")
        assert viewer.wait(30) == 0
    finally:
        viewer.kill()
