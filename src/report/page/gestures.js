// Mouse, touch and keyboard on the map.

// The vertex, or failing that the edge, within a few pixels of a pointer event.
function under(map, event) {
  const [right, down] = offset(map, event);
  const [x, y] = [map.x + right / map.scale, map.y + down / map.scale];
  let [best, reach] = [null, Math.min(10 / map.scale, 0.35)];
  places.forEach((vertex) => {
    const { at } = vertices[vertex];
    const distance = Math.hypot(at[0] - x, at[1] - y);
    if (distance < reach) [best, reach] = [{ vertex }, distance];
  });
  if (best) return best;
  reach = 10 / map.scale;
  edges.forEach(({ line }, edge) => {
    if (isCharge(edge)) return;
    for (let i = 1; i < line.length; i++) {
      const distance = distanceToSegment(x, y, line[i - 1], line[i]);
      if (distance < reach) [best, reach] = [{ edge }, distance];
    }
  });
  return best;
}

function offset(map, { clientX, clientY }) {
  const box = map.node.getBoundingClientRect();
  return [clientX - box.left - box.width / 2, clientY - box.top - box.height / 2];
}

// `onPick` receives {vertex}, {edge} or null.
function listen(map, onPick) {
  const pointers = new Map();
  let travelled = 0;
  const release = (event) => pointers.delete(event.pointerId);
  const keys = {
    ArrowLeft: () => map.pan(80, 0), ArrowRight: () => map.pan(-80, 0),
    ArrowUp: () => map.pan(0, 80), ArrowDown: () => map.pan(0, -80),
    "+": () => map.zoom(1.6), "=": () => map.zoom(1.6), "-": () => map.zoom(1 / 1.6), 0: () => map.fit(),
  };
  filled(map.node, {
    pointerdown: (event) => {
      if (event.button) return;
      if (!pointers.size) travelled = 0;
      pointers.set(event.pointerId, offset(map, event));
      map.node.setPointerCapture(event.pointerId);
    },
    pointermove: (event) => {
      if (!pointers.has(event.pointerId)) return hover(map, under(map, event));
      const [[ax, ay], [bx, by]] = [pointers.get(event.pointerId), offset(map, event)];
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      const spread = (x, y) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
      pointers.set(event.pointerId, [bx, by]);
      travelled += Math.hypot(bx - ax, by - ay);
      if (other) map.zoom(spread(bx, by) / spread(ax, ay), ...other);
      else if (travelled > 4) map.pan(bx - ax, by - ay);
    },
    pointerup: release,
    pointercancel: release,
    click: (event) => travelled <= 4 && onPick(under(map, event)),
    dblclick: (event) => map.zoom(2, ...offset(map, event)),
    wheel: (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      map.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), ...offset(map, event));
    },
    keydown: (event) => {
      if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    },
  }, []);
}

function hover(map, found) {
  const edge = edges[found?.edge];
  map.node.classList.toggle("pointing", found !== null);
  map.tooltip.textContent = edge
    ? `${edgeName(edge)}: price ${exactText(edge.price)}, revenue ${exactText(edge.revenue)}`
    : (vertices[found?.vertex]?.name ?? "");
}

function edgeName({ u, v, kind, arrow }) {
  if (kind === "charge") return `Access charge at ${vertices[u].name}`;
  return `${vertices[u].name} ${arrow ? "→" : "–"} ${vertices[v].name}`;
}

function distanceToSegment(x, y, [ax, ay], [bx, by]) {
  const [across, down] = [bx - ax, by - ay];
  const along = ((x - ax) * across + (y - ay) * down) / (across * across + down * down || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(ax + share * across - x, ay + share * down - y);
}
