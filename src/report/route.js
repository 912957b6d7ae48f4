// A buyer's cheapest path, found in the tree of blocks. page_data.py decides the way round a cycle.

function walk(block, start, end) {
  const { edges: around, reach } = data.blocks[block];
  const [low, high] = [Math.min(start, end), Math.max(start, end)];
  return high <= reach[low] ? around.slice(low, high) : around.slice(high).concat(around.slice(0, low));
}

// Its edges, in no particular order.
function route({ u, v, cost }) {
  const parts = [];
  while (cost !== null && u !== v) {
    if (vertices[u].height < vertices[v].height) [u, v] = [v, u];
    const [block, place] = vertices[u].seat;
    const meets = vertices[v].seat?.[0] === block;
    parts.push(walk(block, place, meets ? vertices[v].seat[1] : 0));
    u = meets ? v : data.blocks[block].top;
  }
  return parts.flat();
}
