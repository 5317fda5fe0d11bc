// The view of stress and damage. viewer.py packs its data.
"use strict";

const WIDTH = 960, LEFT = 52, RIGHT = WIDTH - 20, SHARPNESS = 2, SAG = 40, ABSENT = 4, FULL_SCALE = 127;
const INK = "#1f2933", GREY = "#66727f", FAINT = "#e4e8ec", BLUE = "#0b63a8", RED = "#d1490c";
const CONDITIONS = [["Sound", [240, 223, 189]], ["Yielded", [230, 159, 0]], ["Crushed", [91, 74, 158]],
                    ["Broken", [190, 40, 20]]];
const BOND_STATES = [["Bond softening", "#56b4e9"], ["Debonded", "#e0329a"]];
const RAMP = [[8, 64, 129], [84, 158, 205], [246, 244, 240], [240, 140, 80], [160, 30, 12]];
const PART_COLOURS = [INK, "#00916a", "#5b4a9e", "#c5679b", BLUE];

const rgb = (colour) => `rgb(${colour.join()})`;
const short = (value) => String(Number(value.toPrecision(3))).replace("-", "−");
const bytes = (text, Type) => Type.from(atob(text), (letter) => letter.charCodeAt(0));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

// From -1, in compression, to 1.
function stressColour(share) {
  const place = Math.min(3.999, 2 * share + 2), low = Math.floor(place);
  return RAMP[low].map((value, index) => Math.round(value + (RAMP[low + 1][index] - value) * (place - low)));
}

// The two neighbours of x, and how far it is from the first to the second.
function locate(places, x) {
  let low = 0;
  while (low < places.length - 2 && places[low + 1] <= x) low++;
  const share = (x - places[low]) / (places[low + 1] - places[low] || 1);
  return { low, share: Math.min(1, Math.max(0, share)), nearest: low + (share > 0.5) };
}

function ticks(low, high) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((each) => each * power >= rough * 0.999), found = [];
  for (let count = Math.ceil(low / step); count * step <= high; count++) found.push(count * step + 0);
  return found;
}

function range(values) {
  const low = values.reduce((a, b) => Math.min(a, b), 0), high = values.reduce((a, b) => Math.max(a, b), 0);
  return high > low ? [1.05 * low, 1.05 * high] : [0, 1];
}

class Pen {
  constructor(canvas, height) {
    canvas.width = SHARPNESS * WIDTH;
    canvas.height = SHARPNESS * height;
    this.context = canvas.getContext("2d");
    this.context.scale(SHARPNESS, SHARPNESS);
    this.context.lineJoin = "round";
  }

  text(words, x, y, align = "left", colour = GREY, weight = "") {
    Object.assign(this.context, { textAlign: align, fillStyle: colour, font: `${weight} 12px Arial, sans-serif` });
    this.context.fillText(words, x, y);
    return this.context.measureText(words).width;
  }

  line(points, colour, width = 1, dashes = []) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width });
    this.context.setLineDash(dashes);
    this.context.beginPath();
    points.forEach(([x, y]) => this.context.lineTo(x, y));
    this.context.stroke();
  }

  box(x, y, width, height, colour) {
    this.context.fillStyle = colour;
    this.context.fillRect(x, y, width, height);
  }

  // Draws the axes, and returns the map from data to pixels.
  axes([left, top, right, bottom], across, up, title, label) {
    const place = (x, y) => [left + (right - left) * (x - across[0]) / (across[1] - across[0]),
                             bottom - (bottom - top) * (y - up[0]) / (up[1] - up[0])];
    for (const x of ticks(...across)) {
      this.line([place(x, up[0]), place(x, up[1])], x ? FAINT : "#9aa5b1");
      this.text(short(x), place(x, 0)[0], bottom + 15, "center");
    }
    for (const y of ticks(...up)) {
      this.line([place(across[0], y), place(across[1], y)], y ? FAINT : "#9aa5b1");
      this.text(short(y), left - 6, place(0, y)[1] + 4, "right");
    }
    this.text(title, left, top - 10, "left", INK, "bold");
    this.text(label, (left + right) / 2, bottom + 32, "center", INK);
    return place;
  }
}

class Viewer {
  constructor(root) {
    const data = this.data = JSON.parse(root.querySelector("script").textContent);
    this.canvas = root.querySelector("canvas");
    this.output = root.querySelector("output");
    this.frame = data.first;
    this.probe = data.probe;
    this.depth = Math.round(Math.min(130, Math.max(72, data.depth * (RIGHT - LEFT) / data.length)));
    const [up, down] = range(data.deflection.flat());
    this.magnification = SAG / (down - up);
    this.rise = -up * this.magnification;
    this.band = this.depth + SAG + 52;
    this.bonded = data.parts.filter((part) => part.shear);
    this.panelTop = this.band * (data.fibres ? 2 : 1) + 26;
    this.height = this.panelTop + 196;
    this.pen = new Pen(this.canvas, this.height);
    if (data.fibres) {
      this.stress = bytes(data.fibres.stress, Int8Array);
      this.condition = bytes(data.fibres.condition, Uint8Array);
      this.partCondition = bytes(data.fibres.partCondition, Uint8Array);
    }
    this.palette = Array.from({ length: 2 * FULL_SCALE + 1 }, (_, level) => stressColour(level / FULL_SCALE - 1));
  }

  across(x) { return LEFT + (RIGHT - LEFT) * x / this.data.length; }

  cell(point, row) { return (this.frame * this.data.x.length + point) * this.data.rows + row; }

  // Of the beam's top at x, within its band.
  level(x) {
    const { low, share } = locate(this.data.nodes, x), shape = this.data.deflection[this.frame];
    return 30 + this.rise + this.magnification * (shape[low] * (1 - share) + shape[low + 1] * share);
  }

  stressAt({ low, share }, row) {
    return this.stress[this.cell(low, row)] * (1 - share) + this.stress[this.cell(low + 1, row)] * share;
  }

  // One column of pixels at a time, each lowered by its deflection.
  paint(top, colourAt) {
    const width = SHARPNESS * (RIGHT - LEFT), depth = SHARPNESS * this.depth, rows = this.data.rows;
    const image = new ImageData(width, SHARPNESS * (this.band - 20));
    for (let column = 0; column < width; column++) {
      const x = this.data.length * (column + 0.5) / width, place = locate(this.data.x, x);
      const start = Math.round(SHARPNESS * this.level(x));
      for (let y = 0; y < depth; y++) {
        const colour = colourAt(place, rows - 1 - Math.floor(y * rows / depth));
        const at = 4 * ((start + y) * width + column);
        if (colour) [image.data[at], image.data[at + 1], image.data[at + 2], image.data[at + 3]] = [...colour, 255];
      }
    }
    this.pen.context.putImageData(image, SHARPNESS * LEFT, SHARPNESS * top);
  }

  trace(top, start, end, height) {
    const drop = this.depth * (1 - height / this.data.depth);
    const places = [start, ...this.data.nodes.filter((x) => start < x && x < end), end];
    return places.map((x) => [this.across(x), top + this.level(x) + drop]);
  }

  drawOutline(top) {
    const { length, depth, supports } = this.data;
    const edge = [...this.trace(top, 0, length, depth), ...this.trace(top, 0, length, 0).reverse()];
    this.pen.line([...edge, edge[0]], GREY);
    for (const [at, fixed] of supports) {
      const [[x, y]] = this.trace(top, at, at, 0);
      if (fixed) this.pen.line([[x, y + 8], [x, y - this.depth - 8]], GREY, 4);
      else this.pen.line([[x, y], [x + 7, y + 11], [x - 7, y + 11], [x, y]], INK, 1.2);
    }
  }

  drawPart(top, part, index, damaged) {
    const { x, parts, depth } = this.data, outside = part.height < 0 ? 2 : part.height > depth ? -2 : 0;
    for (let point = 0; point < x.length - 1; point++) {
      const start = Math.max(x[point], part.start), end = Math.min(x[point + 1], part.end);
      if (end <= start) continue;
      for (const [own, from, to] of [[point, start, (start + end) / 2], [point + 1, (start + end) / 2, end]]) {
        const state = this.partCondition?.[(this.frame * parts.length + index) * x.length + own] ?? 0;
        if (state === ABSENT) continue;
        const shifted = (shift) => this.trace(top + outside + shift, from, to, part.height);
        if (damaged && state) this.pen.line(shifted(0), INK, 5);
        this.pen.line(shifted(0), damaged && state ? rgb(CONDITIONS[state][1]) : INK, 3);
        const damage = damaged && part.damage?.[this.frame][own];
        if (damage > 0) this.pen.line(shifted(outside < 0 ? -5 : 5), BOND_STATES[+(damage > 0.9999)][1], 4);
      }
    }
  }

  drawStress() {
    const { pen, data } = this, left = RIGHT - 300;
    this.paint(0, (place, row) => this.condition[this.cell(place.nearest, row)] !== ABSENT &&
                                  this.palette[FULL_SCALE + Math.round(this.stressAt(place, row))]);
    this.drawOutline(0);
    data.parts.forEach((part, index) => this.drawPart(0, part, index, false));
    const [[x, y]] = this.trace(0, this.probe, this.probe, data.depth);
    pen.line([[x, y - 6], [x, y + this.depth + 6]], INK, 1, [4, 3]);
    pen.text("Stress along the grain", LEFT, 16, "left", INK, "bold");
    this.palette.forEach((colour, level) => pen.box(left + level * 0.7, 6, 1.2, 11, rgb(colour)));
    pen.text(`compression −${short(data.fibres.scale)}`, left - 6, 16, "right");
    pen.text(`${short(data.fibres.scale)} MPa tension`, left + 186, 16);
  }

  drawDamage(top) {
    const { pen, data } = this;
    this.paint(top, (place, row) => CONDITIONS[this.condition?.[this.cell(place.nearest, row)] ?? 0]?.[1]);
    this.drawOutline(top);
    data.parts.forEach((part, index) => this.drawPart(top, part, index, true));
    pen.text(data.fibres ? "Damage" : "Deflected shape", LEFT, top + 16, "left", INK, "bold");
    const fibres = data.fibres ? CONDITIONS.map(([name, colour]) => [name, rgb(colour)]) : [];
    let x = RIGHT;
    for (const [name, colour] of [...fibres, ...(this.bonded.length ? BOND_STATES : [])].reverse()) {
      x -= pen.text(name, x, top + 16, "right") + 16;
      pen.box(x, top + 6, 11, 11, colour);
      x -= 14;
    }
  }

  drawHistory(frame) {
    const { x, y, at, labels } = this.data.history;
    const place = this.pen.axes(frame, range(x), range(y), labels[1], labels[0]);
    this.pen.line(x.map((value, index) => place(value, y[index])), BLUE, 1.6);
    const [across, up] = place(at[0][this.frame], at[1][this.frame]);
    this.pen.box(across - 4, up - 4, 8, 8, RED);
  }

  drawSection(frame) {
    const { depth, rows, x, fibres } = this.data, at = locate(x, this.probe);
    const title = `Height (mm) at x = ${Math.round(this.probe)} mm`;
    const place = this.pen.axes(frame, [-fibres.scale, fibres.scale], [0, depth], title, "Stress (MPa)");
    for (let row = 0; row < rows; row++) {
      const share = this.stressAt(at, row) / FULL_SCALE;
      const [left, top] = place(0, depth * (row + 1) / rows), [right, bottom] = place(share * fibres.scale, depth * row / rows);
      this.pen.box(left, top, right - left, bottom - top + 0.4, rgb(stressColour(0.6 * Math.sign(share))));
    }
  }

  drawBond(frame) {
    const { x, length, parts } = this.data;
    this.mostShear ??= 1.05 * largest(this.bonded.flatMap((part) => part.shear.flat())) || 1;
    const place = this.pen.axes(frame, [0, length], [-this.mostShear, this.mostShear], "Bond shear (MPa)", "x (mm)");
    this.bonded.forEach((part, line) => {
      const colour = PART_COLOURS[parts.indexOf(part) % PART_COLOURS.length], shear = part.shear[this.frame];
      this.pen.line(x.flatMap((at, point) => shear[point] === null ? [] : [place(at, shear[point])]), colour, 1.4);
      if (this.bonded.length > 1) this.pen.text(part.name, frame[2], frame[1] + 12 + 13 * line, "right", colour);
    });
  }

  draw() {
    this.pen.context.clearRect(0, 0, WIDTH, this.height);
    if (this.data.fibres) this.drawStress();
    this.drawDamage(this.data.fibres ? this.band : 0);
    const panels = [this.drawHistory, this.data.fibres && this.drawSection, this.bonded.length && this.drawBond];
    panels.filter(Boolean).forEach((panel, index, all) => {
      const pitch = (RIGHT - LEFT + 64) / all.length, left = LEFT + index * pitch;
      panel.call(this, [left, this.panelTop, left + pitch - 64, this.panelTop + 155]);
    });
    this.output.textContent = this.data.labels[this.frame];
  }
}

function connect(root) {
  const viewer = new Viewer(root), slider = root.querySelector("input"), button = root.querySelector("button");
  let timer = null;
  const show = (frame) => {
    slider.value = viewer.frame = frame;
    viewer.draw();
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };
  slider.addEventListener("input", () => {
    pause();
    show(Number(slider.value));
  });
  button.addEventListener("click", () => {
    if (timer) return pause();
    if (viewer.frame === Number(slider.max)) show(0);
    button.textContent = "Pause";
    timer = setInterval(() => viewer.frame < slider.max ? show(viewer.frame + 1) : pause(), 90);
  });
  viewer.canvas.addEventListener("pointermove", (event) => {
    const scale = WIDTH / viewer.canvas.clientWidth, share = (event.offsetX * scale - LEFT) / (RIGHT - LEFT);
    if (event.offsetY * scale > viewer.panelTop - 26) return;
    viewer.probe = viewer.data.length * Math.min(1, Math.max(0, share));
    viewer.draw();
  });
  show(viewer.frame);
}

document.querySelectorAll("#viewer").forEach(connect);

// Paper cannot be unfolded.
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => { each.open = true; }));
