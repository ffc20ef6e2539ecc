"""Draws a scene with pyvista. It runs as a child process, because VTK without a back end crashes."""

import pickle
import sys
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
from matplotlib.colors import LinearSegmentedColormap
from PIL import Image, ImageDraw, ImageFont
from vtkmodules.vtkRenderingCore import vtkTextRenderer

from ltbfe._arrays import Array
from ltbfe.output._scene import COLOURS, RAMP, WARNING_COLOUR, YIELD_RAMP, Scene, View, screen_axes, warning_lines

_FONT = str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))
_FRAMES = 20
_RAMP = LinearSegmentedColormap.from_list("mode", RAMP)


def _lines(points: Array, pairs: Array) -> Any:
    return pv.PolyData(points, lines=np.insert(pairs, 0, 2, axis=1).ravel())


def _text(plotter: Any, text: str, position: tuple[float, float], size: float, colour: str = "black") -> Any:
    return plotter.add_text(text, position=position, viewport=True, font_size=size, color=colour, font_file=_FONT)


class Stage:
    """One renderer: the ghost of the straight beam, its symbols, and the view that is on show."""

    def __init__(self, plotter: Any, scene: Scene, size: tuple[int, int], views: list[View], swing: float = 0) -> None:
        self.plotter, self.scene, self.scale = plotter, scene, min(size[0] / 1600, size[1] / 900)
        view = views[0]
        self.surface = pv.PolyData.from_regular_faces(scene.points.copy(), scene.quads)
        self.surface["values"] = view.values.copy()
        self.edges, self.outline = (_lines(scene.points.copy(), pairs) for pairs in (scene.edges, scene.outline))
        reach = float(np.abs(view.values).max()) or 1.0
        bar = {
            "title": " " * (1 + plotter.renderers.active_index),  # bars of one title would be merged
            "position_x": 0.68, "position_y": 0.04, "width": 0.28, "height": 0.06, "n_labels": 3, "color": "black",
            "title_font_size": int(22 * self.scale), "label_font_size": int(20 * self.scale),
            "fmt": "%.4g" if view.signed else "%.1f",
        }  # fmt: skip
        colours: dict[str, Any] = (
            {"cmap": "coolwarm", "clim": (-reach, reach)} if view.signed else {"cmap": _RAMP, "clim": (0, 1)}
        )
        colours |= {"cmap": LinearSegmentedColormap.from_list("yield", YIELD_RAMP)} if view.yielding else {}
        body = plotter.add_mesh(
            self.surface, scalars="values", ambient=0.5, diffuse=0.55, scalar_bar_args=bar, **colours
        )
        body.mapper.SetResolveCoincidentTopologyToPolygonOffset()  # keeps the lines in front of the faces
        body.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(2, 2)
        _text(plotter, view.legend, (0.68, 0.115), 10 * self.scale)
        plotter.add_mesh(self.edges, color="#505050", line_width=0.8 * self.scale)
        plotter.add_mesh(self.outline, color="#202020", line_width=2 * self.scale)
        if not view.signed:
            plotter.add_mesh(pv.PolyData.from_regular_faces(scene.points, scene.quads), color="grey", opacity=0.12)
            plotter.add_mesh(_lines(scene.points, scene.outline), color="#808080", line_width=1.5 * self.scale)
        self._symbols()
        self._title = _text(plotter, scene.title[:90], (0.02, 0.935), 15 * self.scale)
        self._caption = _text(plotter, view.caption, (0.02, 0.88), 13 * self.scale)
        shapes = [scene.points + sign * v.displacement for v in views for sign in (0, 1, -swing)]
        self._frame(np.vstack(shapes + [glyph.points for glyph in scene.glyphs]), size[0] / size[1])
        self.show(view, 1.0)

    def _symbols(self) -> None:
        roles = [role for role in COLOURS if any(glyph.role == role for glyph in self.scene.glyphs)]
        for row, role in enumerate(roles):
            for _, points, head in (glyph for glyph in self.scene.glyphs if glyph.role == role):
                self.plotter.add_mesh(pv.lines_from_points(points), color=COLOURS[role], line_width=3 * self.scale)
                if head:
                    way = (points[-1] - points[-2]) / np.linalg.norm(points[-1] - points[-2])
                    cone = pv.Cone(
                        center=points[-1] - way * head / 2, direction=way, height=head, radius=0.3 * head, resolution=20
                    )
                    self.plotter.add_mesh(cone, color=COLOURS[role], ambient=0.4)
            _text(self.plotter, f"■ {role}", (0.02, 0.82 - 0.042 * row), 10 * self.scale, COLOURS[role])

    def _frame(self, points: Array, aspect: float) -> None:
        axes, eye = screen_axes(self.scene.eye), self.scene.eye
        flat = points @ axes.T
        centre = (flat.max(axis=0) + flat.min(axis=0)) / 2 @ axes + np.mean(points @ eye) * eye
        width, height = np.ptp(flat, axis=0)
        self.plotter.enable_parallel_projection()
        self.plotter.camera_position = [centre + eye * 3 * np.ptp(points, axis=0).max(), centre, (0, 0, 1)]
        self.plotter.camera.parallel_scale = max(height / 0.76, width / aspect / 0.92) / 2
        self.plotter.reset_camera_clipping_range()

    def show(self, view: View, amplitude: float) -> None:
        for mesh in (self.surface, self.edges, self.outline):
            mesh.points = self.scene.points + amplitude * view.displacement
        self.surface["values"][:] = view.values
        self._caption.SetInput(view.caption)


def _plotter(size: tuple[int, int], off_screen: bool = True, **options: Any) -> Any:
    plotter = pv.Plotter(off_screen=off_screen, window_size=size, **options)
    plotter.set_background("white")
    plotter.render_window.SetMultiSamples(0 if off_screen else 4)
    # Without this, VTK reads dollar signs and bars in a title as mathematics and tables.
    vtkTextRenderer.GetInstance().SetDefaultBackend(vtkTextRenderer.FreeType)
    return plotter


def _with_warnings(image: Any, scene: Scene) -> Any:
    """The picture with a strip below it for the warnings, so that they hide nothing."""
    if not (lines := warning_lines(scene.warnings, 130)):
        return image
    size = image.width // 76
    sheet = Image.new("RGB", (image.width, image.height + int(size * (1.35 * len(lines) + 1))), "white")
    sheet.paste(image)
    pen, font = ImageDraw.Draw(sheet), ImageFont.truetype(_FONT, size)
    for row, line in enumerate(lines):
        pen.text((0.02 * image.width, image.height + 1.35 * size * row), line, WARNING_COLOUR, font)
    return sheet


def picture(scene: Scene, path: str) -> None:
    """Every view of the scene, on one sheet."""
    count = len(scene.views)
    columns = 1 if count == 1 else 2 if count <= 12 else 6
    rows, size = -(-count // columns), (1600, 900) if count == 1 else (1000, 562) if count <= 12 else (400, 225)
    # Drawn at twice the size and reduced, for smooth lines on any back end.
    plotter = _plotter((2 * size[0] * columns, 2 * size[1] * rows), shape=(rows, columns), border=False)
    for index, view in enumerate(scene.views):
        plotter.subplot(*divmod(index, columns))
        Stage(plotter, scene, (2 * size[0], 2 * size[1]), [view])
    _with_warnings(Image.fromarray(plotter.screenshot(return_img=True)).reduce(2), scene).save(path)


def animation(scene: Scene, path: str) -> None:
    size, frames = (960, 540), []
    if scene.views[0].yielding:  # a load path, which rests at its end
        shots, swing = [(view, 1.0) for view in scene.views + scene.views[-1:] * 8], 0
    else:
        shots, swing = [(scene.views[0], np.cos(2 * np.pi * frame / _FRAMES)) for frame in range(_FRAMES)], 1
    stage = Stage(plotter := _plotter(size), scene, size, [shots[0][0], shots[-1][0]], swing)
    for shot in shots:
        stage.show(*shot)
        plotter.render()
        frames.append(_with_warnings(Image.fromarray(plotter.screenshot(return_img=True)), scene))
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=70 if swing else 130, loop=0)


def window(scene: Scene, _: str) -> None:
    size, state = (1280, 720), {"view": 0, "amplitude": 1.0}
    stage = Stage(plotter := _plotter(size, off_screen=False, title="ltbfe"), scene, size, scene.views)

    def update(step: int = 0, amplitude: float | None = None) -> None:
        state["view"] = (state["view"] + step) % len(scene.views)
        state["amplitude"] = state["amplitude"] if amplitude is None else amplitude
        stage.show(scene.views[int(state["view"])], state["amplitude"])
        plotter.render()

    _text(plotter, "← → step through the modes; " * (len(scene.views) > 1) + "drag to turn; q closes", (0.02, 0.015), 9)
    _text(plotter, "\n".join(warning_lines(scene.warnings, 100)), (0.02, 0.06), 8, WARNING_COLOUR)
    plotter.add_key_event("Right", lambda: update(1))
    plotter.add_key_event("Left", lambda: update(-1))
    place = {"pointa": (0.7, 0.93), "pointb": (0.96, 0.93), "style": "modern", "interaction_event": "always"}
    plotter.add_slider_widget(
        lambda value: update(0, value), (-3, 3), 1.0, "amplitude", color="black", fmt="%.1f", **place
    )
    plotter.show()


if __name__ == "__main__":
    {"picture": picture, "animation": animation, "window": window}[sys.argv[1]](
        pickle.load(sys.stdin.buffer), sys.argv[2]
    )
