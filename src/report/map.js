// The drawing: its layers, the view of it, and the ways to move that view.

const CLOSEST = 260; // Pixels to an edge of the usual length.
const LABELS_FROM = 14; // Likewise.
const MOST_LABELS = 900;
const RANKS = { chosenName: 30, chosenEdge: 20, name: 10 }; // Other edges rank by their width.

const pathData = (lines) => lines.map((line) => `M${line.join(" ")}`).join("");
const edgePath = (numbers) => pathData(numbers.map((edge) => edges[edge].line));
const dotPath = (numbers) => numbers.map((vertex) => `M${vertices[vertex].at}h0`).join("");

class NetworkMap {
  // `onPick` receives {vertex}, {edge} or null.
  constructor(node, onPick) {
    this.node = node;
    const dots = dotPath(vertices.map((_, vertex) => vertex));
    this.layers = Object.fromEntries(
      ["rings", "chosen", "edges", "dots", "marks"].map((name) => [name, svg("g", { id: `${name}-layer` })]),
    );
    this.layers.rings.append(svg("path", { class: "ring", d: pathData(data.rings) }));
    this.layers.dots.append(svg("path", { class: "dots", d: dots }), svg("path", { class: "dots inner", d: dots }));
    this.world = svg("g", {}, Object.values(this.layers));
    this.labels = svg("g", { id: "labels" });
    this.tooltip = svg("title");
    node.append(this.tooltip, this.world, this.labels);
    this.chosen = { edges: new Set(), vertices: new Set() };
    this.listen(onPick);
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.render())).observe(node);
  }

  // A look has `under` and `over` the vertices, and each edge's `width` and `label`.
  setLook(look) {
    this.look = look;
    refill(this.layers.edges, look.under);
    refill(this.layers.marks, look.over);
    this.render();
  }

  choose(chosenEdges, chosenVertices) {
    this.chosen = { edges: new Set(chosenEdges), vertices: new Set(chosenVertices) };
    refill(this.layers.chosen, [
      svg("path", { class: "chosen route", d: edgePath(chosenEdges) }),
      svg("path", { class: "chosen ends", d: dotPath(chosenVertices) }),
    ]);
    this.render();
  }

  get width() { return this.node.clientWidth; }
  get height() { return this.node.clientHeight; }

  scaleFor(width, height) {
    const margin = Math.min(data.margin, this.width / 9);
    const across = (this.width - 2 * margin) / Math.max(width, 1);
    return Math.min(across, (this.height - 56) / Math.max(height, 1), 150);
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
    const { edges: chosenEdges, vertices: chosenVertices } = this.chosen;
    const points = [...chosenEdges].flatMap((edge) => edges[edge].line);
    for (const vertex of chosenVertices) points.push(vertices[vertex].at);
    if (this.scale >= 28 && points.every((point) => this.shows(this.pixel(point)))) return;
    const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
      [Math.min, Math.max].map((pick) => points.reduce((a, point) => pick(a, point[axis]), points[0][axis])),
    );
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
      const [x, y] = this.pixel([0, 0]);
      const weight = Math.max(0.3, Math.min(1, this.scale / 44));
      this.world.setAttribute("transform", `translate(${x} ${y}) scale(${this.scale})`);
      this.world.style.setProperty("--weight", weight);
      this.drawLabels(weight);
      this.node.removeAttribute("aria-busy");
    });
  }

  drawLabels(weight) {
    const size = this.scale >= 70 ? 14 : 12;
    const canvas = new Canvas(...this.box);
    const wanted = [];
    edges.forEach((edge, number) => {
      const width = Math.max(this.look.width(number), this.chosen.edges.has(number) ? 13 : 0) * weight;
      canvas.takeLine(edge.line.map((point) => this.pixel(point)), width);
      const label = this.look.label(number);
      const rank = this.chosen.edges.has(number) ? RANKS.chosenEdge : edge.width;
      const place = { at: this.pixel(edge.at), side: edge.side, gap: width / 2 + 4 };
      if (label) wanted.push({ ...label, ...place, rank, ofEdge: true });
    });
    vertices.forEach((vertex, number) => {
      const at = this.pixel(vertex.at);
      canvas.take(...at, 10 * weight, 10 * weight);
      const rank = this.chosen.vertices.has(number) ? RANKS.chosenName : RANKS.name;
      const gap = 6 * weight + (rank === RANKS.chosenName ? 8 : 4);
      wanted.push({ lines: [vertex.label], kind: "name", at, side: vertex.side, gap, rank });
    });
    const inView = wanted.filter((label) => this.shows(label.at)).sort((a, b) => b.rank - a.rank);
    const sparse = this.scale < LABELS_FROM || inView.length > MOST_LABELS;
    const tried = sparse ? inView.filter((label) => label.rank === RANKS.chosenName) : inView;
    if (sparse) canvas.taken.fill(0); // The names of a choice are worth covering a line for.
    const { placed, lineCount } = arrange(canvas, tried, size);
    this.node.classList.toggle("roomy", size === 14);
    refill(this.labels, placed.flatMap((label) => labelNodes(label, size, sparse || label.onLine)));
    const hidden = inView.length - placed.length;
    byId("crowded").textContent = hidden ? `Zoom in for ${count(hidden)} more label${hidden > 1 ? "s" : ""}.` : "";
    byId("label-legend").textContent = placed.length && this.look.meaning ? this.look.meaning[lineCount - 1] : "";
  }

  // The vertex, or failing that the edge, within a few pixels of a pointer event.
  under(event) {
    const [right, down] = this.offset(event);
    const [x, y] = [this.x + right / this.scale, this.y + down / this.scale];
    let [best, reach] = [null, Math.min(10 / this.scale, 0.35)];
    vertices.forEach(({ at }, vertex) => {
      const distance = Math.hypot(at[0] - x, at[1] - y);
      if (distance < reach) [best, reach] = [{ vertex }, distance];
    });
    if (best) return best;
    reach = 10 / this.scale;
    edges.forEach(({ line }, edge) => {
      for (let i = 1; i < line.length; i++) {
        const distance = distanceToSegment(x, y, line[i - 1], line[i]);
        if (distance < reach) [best, reach] = [{ edge }, distance];
      }
    });
    return best;
  }

  offset({ clientX, clientY }) {
    const box = this.node.getBoundingClientRect();
    return [clientX - box.left - box.width / 2, clientY - box.top - box.height / 2];
  }

  listen(onPick) {
    const pointers = new Map();
    let travelled = 0;
    const release = (event) => pointers.delete(event.pointerId);
    const keys = {
      ArrowLeft: () => this.pan(80, 0), ArrowRight: () => this.pan(-80, 0),
      ArrowUp: () => this.pan(0, 80), ArrowDown: () => this.pan(0, -80),
      "+": () => this.zoom(1.6), "=": () => this.zoom(1.6), "-": () => this.zoom(1 / 1.6), 0: () => this.fit(),
    };
    filled(this.node, {
      pointerdown: (event) => {
        if (event.button) return;
        if (!pointers.size) travelled = 0;
        pointers.set(event.pointerId, this.offset(event));
        this.node.setPointerCapture(event.pointerId);
      },
      pointermove: (event) => {
        if (!pointers.has(event.pointerId)) return this.hover(this.under(event));
        const [[ax, ay], [bx, by]] = [pointers.get(event.pointerId), this.offset(event)];
        const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
        const spread = (x, y) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
        pointers.set(event.pointerId, [bx, by]);
        travelled += Math.hypot(bx - ax, by - ay);
        if (other) this.zoom(spread(bx, by) / spread(ax, ay), ...other);
        else if (travelled > 4) this.pan(bx - ax, by - ay);
      },
      pointerup: release,
      pointercancel: release,
      click: (event) => travelled <= 4 && onPick(this.under(event)),
      dblclick: (event) => this.zoom(2, ...this.offset(event)),
      wheel: (event) => {
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), ...this.offset(event));
      },
      keydown: (event) => {
        if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
        event.preventDefault();
        keys[event.key]();
      },
    }, []);
  }

  hover(found) {
    const edge = edges[found?.edge];
    this.node.classList.toggle("pointing", found !== null);
    this.tooltip.textContent = edge
      ? `${edgeName(edge)}: price ${exactText(edge.price)}, revenue ${exactText(edge.revenue)}`
      : (vertices[found?.vertex]?.name ?? "");
  }
}

const edgeName = (edge) => `${vertices[edge.u].name} – ${vertices[edge.v].name}`;

function distanceToSegment(x, y, [ax, ay], [bx, by]) {
  const [across, down] = [bx - ax, by - ay];
  const along = ((x - ax) * across + (y - ay) * down) / (across * across + down * down || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(ax + share * across - x, ay + share * down - y);
}
