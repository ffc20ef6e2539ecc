// Draws a scene on a 2D canvas, far faces first, so that it needs no WebGL and prints as it looks.
function ltbfeViewer(root, scene) {
  const canvas = root.querySelector("canvas"), pen = canvas.getContext("2d");
  const choice = root.querySelector("select"), slider = root.querySelector("input");
  const ramp = scene.ramp.map(hex => [1, 3, 5].map(i => parseInt(hex.slice(i, i + 2), 16)));
  let turn = Math.atan2(scene.eye[1], scene.eye[0]), tilt = Math.asin(scene.eye[2]), held = null;
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

  function colour(value, light) {
    const at = Math.min(Math.max(value, 0), 0.999) * 4, i = Math.floor(at);
    return `rgb(${ramp[i].map((low, k) => Math.round((low + (ramp[i + 1][k] - low) * (at - i)) * light))})`;
  }

  function trace(points) {
    pen.beginPath();
    points.forEach(p => pen.lineTo(p[0], p[1]));
  }

  function draw() {
    const view = scene.views[choice.selectedIndex], amplitude = Number(slider.value);
    const [c, s, ct, st] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
    const axes = [[-s, c, 0], [c * st, s * st, -ct], [c * ct, s * ct, st]];
    const project = p => axes.map(axis => dot(axis, p));
    const ghost = scene.points.map(project), glyphs = scene.glyphs.map(g => g.points.map(project));
    const moved = scene.points.map((p, i) => project(p.map((x, k) => x + amplitude * view.displacement[i][k])));
    const all = ghost.concat(moved, ...glyphs);
    const range = k => all.reduce((r, p) => [Math.min(r[0], p[k]), Math.max(r[1], p[k])], [Infinity, -Infinity]);
    const [across, down] = [range(0), range(1)];
    const zoom = 0.92 * Math.min(canvas.width / (across[1] - across[0]), canvas.height / (down[1] - down[0]));
    for (const p of all) {
      p[0] = canvas.width / 2 + zoom * (p[0] - (across[0] + across[1]) / 2);
      p[1] = canvas.height / 2 + zoom * (p[1] - (down[0] + down[1]) / 2);
      p[2] *= zoom;
    }
    pen.fillStyle = "white";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.strokeStyle = "#999";
    pen.lineWidth = 1.5;
    for (const pair of scene.outline) { trace(pair.map(i => ghost[i])); pen.stroke(); }
    const depth = quad => quad.reduce((sum, i) => sum + moved[i][2], 0);
    pen.lineWidth = 1;
    for (const [, quad] of scene.quads.map(q => [depth(q), q]).sort((a, b) => a[0] - b[0])) {
      const corners = quad.map(i => moved[i]);
      const [a, b] = [0, 1].map(n => corners[n + 2].map((x, k) => x - corners[n][k]));
      const normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
      const light = 0.62 + 0.38 * Math.abs(dot(normal, [0.2, -0.75, 0.63])) / (Math.hypot(...normal) || 1);
      pen.fillStyle = pen.strokeStyle = colour(quad.reduce((sum, i) => sum + view.values[i], 0) / 4, light);
      trace(corners);
      pen.closePath();
      pen.fill();
      pen.stroke();
    }
    pen.lineWidth = 2.5;
    scene.glyphs.forEach((glyph, n) => {
      pen.fillStyle = pen.strokeStyle = glyph.colour;
      trace(glyphs[n]);
      pen.stroke();
      const [from, tip] = glyphs[n].slice(-2), way = tip.map((x, k) => x - from[k]);
      const [dx, dy] = way.map(x => x / (Math.hypot(...way) || 1) * glyph.head * zoom);
      trace([tip, [tip[0] - dx + 0.3 * dy, tip[1] - dy - 0.3 * dx], [tip[0] - dx - 0.3 * dy, tip[1] - dy + 0.3 * dx]]);
      pen.fill();
    });
    root.querySelector("figcaption").textContent = view.caption;
  }

  scene.views.forEach(view => choice.add(new Option(view.caption)));
  choice.onchange = slider.oninput = draw;
  canvas.onpointerdown = event => { held = event; canvas.setPointerCapture(event.pointerId); };
  canvas.onpointerup = canvas.onpointercancel = () => { held = null; };
  canvas.onpointermove = event => {
    if (!held) return;
    turn -= (event.clientX - held.clientX) / 150;
    tilt = Math.min(Math.max(tilt + (event.clientY - held.clientY) / 150, -1.5), 1.5);
    held = event;
    draw();
  };
  draw();
}
