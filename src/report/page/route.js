// A buyer's cheapest path, as the evaluation chose it. routes.py supplies the choices.

const { blocks, heights, seats, trees } = data.routes;

function walk(block, start, end) {
  const { edges: around, reach } = blocks[block];
  const [low, high] = [Math.min(start, end), Math.max(start, end)];
  return high <= reach[low] ? around.slice(low, high) : around.slice(high).concat(around.slice(0, low));
}

function routeOnCactus(u, v) {
  const parts = [];
  while (u !== v) {
    if (heights[u] < heights[v]) [u, v] = [v, u];
    const [block, place] = seats[u];
    const meets = seats[v]?.[0] === block;
    parts.push(walk(block, place, meets ? seats[v][1] : 0));
    u = meets ? v : blocks[block].top;
  }
  return parts.flat();
}

function routeInTree(source, target) {
  const around = vertices.map(() => []);
  for (const edge of trees[source]) for (const end of [edges[edge].u, edges[edge].v]) around[end].push(edge);
  const across = (edge, end) => edges[edge].u + edges[edge].v - end;
  const reachedBy = new Map([[source, null]]);
  for (const [vertex, arrival] of reachedBy) {
    for (const edge of around[vertex]) if (edge !== arrival) reachedBy.set(across(edge, vertex), edge);
  }
  const path = [];
  for (let vertex = target; vertex !== source; vertex = across(path.at(-1), vertex)) path.push(reachedBy.get(vertex));
  return path;
}

// Its edges, in no particular order.
const route = ({ u, v, cost }) => (cost === null ? [] : (trees ? routeInTree : routeOnCactus)(u, v));
