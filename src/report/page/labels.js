// Labels for the part of the network in view, placed as in labels.py so that none covers anything.

const CELL = 2;
const MANY_LABELS = 250; // More than these get one try, to keep the map quick.
const [LINE, TAKEN] = [1, 2];
// Degrees from the preferred side. An edge takes only the first six, to stay beside its line.
const TURNS = [0, 180, 30, -30, 150, -150, 60, -60, 120, -120, 90, -90];

class Canvas {
  constructor(width, height) {
    this.columns = Math.floor(width / CELL);
    this.rows = Math.floor(height / CELL);
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  copy() {
    return Object.assign(new Canvas(0, 0), this, { taken: this.taken.slice() });
  }

  cells(x, y, width, height) {
    const sides = [x - width / 2, x + width / 2, y - height / 2, y + height / 2];
    return sides.map((side) => Math.floor(side / CELL));
  }

  take(x, y, width, height, what = TAKEN) {
    const [left, right, top, bottom] = this.cells(x, y, width, height);
    if (right < 0 || left >= this.columns) return;
    for (let row = Math.max(top, 0); row <= Math.min(bottom, this.rows - 1); row++) {
      const start = row * this.columns;
      this.taken.fill(what, start + Math.max(left, 0), start + Math.min(right + 1, this.columns));
    }
  }

  takeLine(line, width) {
    for (let i = 1; i < line.length; i++) {
      const [[ax, ay], [bx, by]] = [line[i - 1], line[i]];
      if (Math.max(ax, bx) < 0 || Math.min(ax, bx) > this.columns * CELL) continue;
      if (Math.max(ay, by) < 0 || Math.min(ay, by) > this.rows * CELL) continue;
      const steps = Math.ceil(Math.hypot(bx - ax, by - ay) / 4);
      for (let step = 0; step < steps; step++) {
        const share = step / steps;
        this.take(ax + (bx - ax) * share, ay + (by - ay) * share, width * 0.7, width * 0.7, LINE);
      }
    }
  }

  isFree(x, y, width, height, tolerated) {
    const [left, right, top, bottom] = this.cells(x, y, width, height);
    if (left < 0 || top < 0 || right >= this.columns || bottom >= this.rows) return false;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        if (this.taken[row * this.columns + column] > tolerated) return false;
      }
    }
    return true;
  }

  // The first free spot beside the label's anchor. Failing that, an edge's label may lie on the
  // edge itself, and a hub's name across its edges.
  spot(label) {
    const { at: [x, y], width, height, lines, ofEdge, isHub } = label;
    const free = this.beside(label, 0);
    if (free) return free;
    const onEdge = ofEdge && lines.length === 1 && this.isFree(x, y, width, height, LINE);
    const covering = onEdge ? { x, y } : isHub && this.beside(label, LINE);
    return covering ? { ...covering, onLine: true } : null;
  }

  beside({ at: [x, y], side, gap, width, height, ofEdge }, tolerated) {
    const clamp = (part) => Math.max(-1, Math.min(1, 2 * part));
    for (const distance of [gap, gap + 4]) {
      for (const turn of ofEdge ? TURNS.slice(0, 6) : TURNS) {
        const angle = ((side + turn) * Math.PI) / 180;
        const [across, down] = [Math.cos(angle), Math.sin(angle)];
        const spot = {
          x: x + distance * across + (clamp(across) * width) / 2,
          y: y + distance * down + (clamp(down) * height) / 2,
        };
        if (this.isFree(spot.x, spot.y, width, height, tolerated)) return spot;
      }
    }
    return null;
  }

  // Places the labels in order, and says which found no room.
  place(labels) {
    const placed = [];
    const missed = [];
    for (const label of labels) {
      const spot = this.spot(label);
      if (spot) this.take(spot.x, spot.y, label.width, label.height);
      (spot ? placed : missed).push({ ...label, ...spot });
    }
    return { placed, missed };
  }
}

const ruler = document.createElement("canvas").getContext("2d");
const family = getComputedStyle(document.body).fontFamily;
const textWidths = new Map();

function textWidth(text, size, bold) {
  const font = `${bold ? "bold " : ""}${size}px `;
  if (!textWidths.has(font + text)) {
    ruler.font = font + family;
    textWidths.set(font + text, ruler.measureText(text).width);
  }
  return textWidths.get(font + text);
}

// Each label gets its box from its lines of text.
function measured(label, size, lineCount) {
  const lines = label.lines.slice(0, lineCount);
  const widths = lines.map((line, i) => textWidth(line, size, label.ofEdge && i === 0));
  if (label.charge) widths[0] += textWidth(label.charge, size, true);
  return { ...label, lines, width: Math.max(...widths) + 1, height: lines.length * (size + 2) };
}

// Second lines are shown only where all fit. Labels that find no room go first in the next try.
function arrange(canvas, labels, size) {
  let best = null;
  for (const [lineCount, tries] of labels.length > MANY_LABELS ? [[1, 1]] : [[2, 3], [1, 12]]) {
    let order = labels.map((label) => measured(label, size, lineCount));
    for (let tried = 0; tried < tries; tried++) {
      const attempt = { ...canvas.copy().place(order), lineCount };
      if (!attempt.missed.length) return attempt;
      if (lineCount === 1 && attempt.missed.length < (best?.missed.length ?? Infinity)) best = attempt;
      order = [...attempt.missed, ...attempt.placed].map((label) => ({ ...label, onLine: false }));
    }
  }
  return best;
}

function labelNodes({ x, y, width, height, lines, kind, charge }, size, onPlate) {
  const top = y - height / 2;
  const texts = lines.map((line, i) =>
    svg("text", { x, y: top + (i + 0.8) * (size + 2), class: i ? "second" : kind }, line, charge ? svg("tspan", {}, charge) : ""),
  );
  const plate = { x: x - width / 2 - 1, y: top, width: width + 2, height, rx: 4, class: "plate" };
  return onPlate ? [svg("rect", plate), ...texts] : texts;
}
