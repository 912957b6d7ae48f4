// The drawing: its layers and the view of it.

// In pixels to an edge of the usual length: the closest view, and where labels begin to show.
const [CLOSEST, NAMES_FROM, NUMBERS_FROM] = [260, 14, 24];
const RANKS = { chosenName: 30, chosenEdge: 20, landmark: 15, name: 10, edge: 0 }; // An edge adds its width.

// A shape is a path element, and the lines that it draws while they are in view.
const shape = (attributes, lines) => ({ node: svg("path", attributes), lines });
const edgeShape = (attributes, numbers) => shape(attributes, numbers.map((edge) => edges[edge].line));
const dotShape = (attributes, numbers) =>
  shape(attributes, numbers.map((vertex) => [vertices[vertex].at, vertices[vertex].at]));
const arrowShape = (attributes, numbers) =>
  ({ ...shape(attributes, []), arrows: numbers.map((edge) => edges[edge]).filter((edge) => edge.arrow) });

const [hubs, landmarks] = [new Set(data.hubs), new Set(data.landmarks)];
const knownBounds = new WeakMap();

function bounds(points) {
  if (!knownBounds.has(points)) {
    const extreme = (pick, axis) => points.reduce((best, point) => pick(best, point[axis]), points[0][axis]);
    const [left, right] = [extreme(Math.min, 0), extreme(Math.max, 0)];
    knownBounds.set(points, { left, right, top: extreme(Math.min, 1), bottom: extreme(Math.max, 1) });
  }
  return knownBounds.get(points);
}

class NetworkMap {
  constructor(node) {
    this.node = node;
    this.layers = {
      rings: [shape({ class: "ring" }, data.rings)],
      chosen: [],
      under: [],
      dots: ["dots", "dots inner"].map((name) => dotShape({ class: name }, places)),
      over: [],
    };
    this.drawing = svg("g");
    this.labels = svg("g", { id: "labels" });
    this.tooltip = svg("title");
    node.append(this.tooltip, this.drawing, this.labels);
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.render())).observe(node);
  }

  // A look has shapes `under` and `over` the vertices, each edge's `width` and `label`, and
  // perhaps `ringed` vertices, whose names keep further away.
  setLook(look) {
    this.look = look;
    Object.assign(this.layers, { under: look.under, over: look.over });
    this.render();
  }

  choose(chosenEdges, chosenVertices) {
    this.chosen = { edges: new Set(chosenEdges), vertices: new Set(chosenVertices) };
    this.layers.chosen = [
      edgeShape({ class: "chosen route" }, chosenEdges),
      dotShape({ class: "chosen ends" }, chosenVertices),
    ];
    this.render();
  }

  get width() { return this.node.clientWidth; }
  get height() { return this.node.clientHeight; }

  scaleFor(width, height) {
    const margin = Math.min(data.margin, this.width / 9);
    const across = (this.width - 2 * margin) / Math.max(width, 1);
    // A window may be too small for the margins, if only for a moment.
    return Math.max(0.001, Math.min(across, (this.height - 56) / Math.max(height, 1), 150));
  }

  fit() {
    this.moveTo(data.size[0] / 2, data.size[1] / 2, 0);
  }

  moveTo(x, y, scale) {
    const farthest = this.scaleFor(...data.size);
    this.scale = Math.max(farthest, Math.min(scale, CLOSEST));
    this.x = Math.max(0, Math.min(x, data.size[0]));
    this.y = Math.max(0, Math.min(y, data.size[1]));
    this.isFitted = this.scale === farthest && x === data.size[0] / 2 && y === data.size[1] / 2;
    this.node.classList.toggle("zoomed", this.scale > farthest);
    this.render();
  }

  pan(right, down) {
    this.moveTo(this.x - right / this.scale, this.y - down / this.scale, this.scale);
  }

  // The point under pixel (right, down) from the middle stays there.
  zoom(factor, right = 0, down = 0) {
    const scale = Math.min(this.scale * factor, CLOSEST);
    const shift = 1 / this.scale - 1 / scale;
    if (scale <= this.scaleFor(...data.size)) this.fit();
    else this.moveTo(this.x + right * shift, this.y + down * shift, scale);
  }

  // Brings the choice into view, close enough for labels if it is that small.
  reveal() {
    const points = this.layers.chosen.flatMap(({ lines }) => lines.flat());
    if (this.scale >= NUMBERS_FROM && points.every((point) => this.shows(this.pixel(point)))) return;
    const { left, right, top, bottom } = bounds(points);
    const scale = Math.min(this.scaleFor(right - left, bottom - top), 56);
    this.moveTo((left + right) / 2, (top + bottom) / 2, scale);
  }

  pixel([x, y]) {
    return [(x - this.x) * this.scale + this.box[0] / 2, (y - this.y) * this.scale + this.box[1] / 2];
  }

  shows([x, y]) {
    return x >= 0 && y >= 0 && x <= this.box[0] && y <= this.box[1];
  }

  // Draws once in the next frame, however many changes come before it.
  render() {
    this.box = [this.width, this.height];
    this.node.setAttribute("aria-busy", "true");
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      const weight = Math.max(0.3, Math.min(1, this.scale / 44), Math.min(0.6, this.scale / 20));
      const shapes = Object.values(this.layers).flat();
      for (const { node, lines, arrows = [], tail = "" } of shapes) {
        node.setAttribute("d", this.pathData(lines, tail) + arrows.map((edge) => this.arrowhead(edge, weight)).join(""));
      }
      refill(this.drawing, shapes.map(({ node }) => node));
      this.drawing.style.setProperty("--weight", weight);
      this.drawLabels(weight);
      this.node.removeAttribute("aria-busy");
    });
  }

  meets(line) {
    const { left, right, top, bottom } = bounds(line);
    const [across, down] = [(this.box[0] / 2 + 20) / this.scale, (this.box[1] / 2 + 20) / this.scale];
    return left < this.x + across && right > this.x - across && top < this.y + down && bottom > this.y - down;
  }

  // Only the lines in view: a browser is slow to clip the rest of a large network.
  pathData(lines, tail) {
    return lines.filter((line) => this.meets(line)).map((line) => `M${this.trace(line).join(" ")}${tail}`).join("");
  }

  arrowhead({ arrow, width }, weight) {
    const [[x, y], size, angle] = [this.pixel(arrow), (3.5 + 0.7 * width) * weight, (arrow[2] * Math.PI) / 180];
    const [across, down] = [size * Math.cos(angle), size * Math.sin(angle)];
    const corner = ([ahead, aside]) => [x + ahead * across - aside * down, y + ahead * down + aside * across];
    return this.shows([x, y]) ? `M${[[1.2, 0], [-0.8, 0.9], [-0.8, -0.9]].map(corner).join(" ")}z` : "";
  }

  // A line in pixels, without the points that are too close together to see.
  trace(line) {
    const kept = [line[0]];
    for (let i = 1; i < line.length - 1; i++) {
      const last = kept.at(-1);
      if (Math.abs(line[i][0] - last[0]) + Math.abs(line[i][1] - last[1]) > 3 / this.scale) kept.push(line[i]);
    }
    return [...kept, line.at(-1)].map((point) => this.pixel(point).map((part) => Math.round(part * 10) / 10));
  }

  drawLabels(weight) {
    const size = this.scale >= 70 ? 14 : 12;
    const canvas = new Canvas(...this.box);
    const wanted = [];
    // From far away only the chosen names and the landmarks show, and they may cover a line.
    const isFar = this.scale < NAMES_FROM;
    edges.forEach((edge, number) => {
      if (isCharge(number)) return;
      const width = Math.max(this.look.width(number), this.chosen.edges.has(number) ? 13 : 0) * weight;
      if (!isFar && this.meets(edge.line)) canvas.takeLine(this.trace(edge.line), width);
      const label = this.look.label(number);
      const rank = this.chosen.edges.has(number) ? RANKS.chosenEdge : RANKS.edge + edge.width;
      const place = { at: this.pixel(edge.at), side: edge.side, gap: width / 2 + 4 };
      if (label) wanted.push({ ...label, ...place, rank, ofEdge: true });
    });
    places.forEach((number) => {
      const vertex = vertices[number];
      const charged = vertex.charge === undefined ? null : this.look.label(vertex.charge);
      const charge = charged && ` ${charged.lines[0]}`;
      const at = this.pixel(vertex.at);
      if (!isFar || landmarks.has(number)) canvas.take(...at, 10 * weight, 10 * weight);
      const rank = this.chosen.vertices.has(number) ? RANKS.chosenName : landmarks.has(number) ? RANKS.landmark : RANKS.name;
      const gap = (this.look.ringed?.has(number) ? 16 : 6) * weight + (rank === RANKS.chosenName ? 8 : 4);
      wanted.push({ lines: [vertex.label], kind: "name", charge, at, side: vertex.side, gap, rank, isHub: hubs.has(number) });
    });
    const inView = wanted.filter((label) => this.shows(label.at)).sort((a, b) => b.rank - a.rank);
    const least = isFar ? RANKS.landmark : RANKS.name;
    const tried = inView.filter((label) => this.scale >= NUMBERS_FROM || (label.rank >= least && !(isFar && label.ofEdge)));
    const { placed, lineCount } = arrange(canvas, tried, size);
    this.node.classList.toggle("roomy", size === 14);
    refill(this.labels, placed.flatMap((label) => labelNodes(label, size, isFar || label.onLine)));
    const hidden = inView.length - placed.length;
    byId("crowded").textContent = hidden ? `Zoom in for ${count(hidden)} more label${hidden > 1 ? "s" : ""}.` : "";
    byId("label-legend").textContent = (placed.some((label) => label.ofEdge) && this.look.meaning?.[lineCount - 1]) || "";
  }
}
