// Room on the map for nodes that share a place, and for names.

const ROW = 2 ** 20; // cells in a row of a grid, which is more than any zoom needs
const cellOf = (left, top, size) => Math.floor(left / size) * ROW + Math.floor(top / size);

// The largest of a few `spacings` at which most of the places of `nodes` have room already.
function roomySpacing(nodes, spacings) {
  const cells = (size) => new Set(nodes.map((node) => cellOf(screenX[node], screenY[node], size))).size;
  const places = new Set(nodes.map((node) => `${screenX[node]} ${screenY[node]}`)).size;
  return spacings.find((spacing) => cells(spacing) >= 0.75 * places) ?? spacings.at(-1);
}

// Moves each of `nodes`, in order, to the nearest spot on a spiral that is `spacing` from those
// before it. One that finds none close by stays, so that a crowd does not spill over the map. Nodes
// in the very same place may go further, as no zoom would part them.
function spread(nodes, spacing) {
  const SPOTS = 20, MOST_SPOTS = 2000, GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
  const cells = new Map(), nextSpot = new Map();
  const isFree = (left, top) => [-ROW, 0, ROW].every((across) => [-1, 0, 1].every((down) =>
    (cells.get(cellOf(left, top, spacing) + across + down) ?? []).every((other) => Math.hypot(screenX[other] - left, screenY[other] - top) >= spacing)));
  for (const node of nodes) {
    const place = `${screenX[node]} ${screenY[node]}`, first = nextSpot.get(place) ?? 0;
    const last = Math.min(first + (first ? 10 : 1) * SPOTS, MOST_SPOTS);
    nextSpot.set(place, last);
    for (let spot = first; spot < last; spot++) {
      const away = 0.3 * spacing * Math.sqrt(spot);
      const left = screenX[node] + away * Math.cos(spot * GOLDEN_ANGLE), top = screenY[node] + away * Math.sin(spot * GOLDEN_ANGLE);
      if (!isFree(left, top)) continue;
      const cell = cellOf(left, top, spacing);
      [screenX[node], screenY[node]] = [left, top];
      cells.set(cell, [...(cells.get(cell) ?? []), node]);
      nextSpot.set(place, spot + 1);
      break;
    }
  }
}

// Names the `stressed` nodes, and as many `others` as have room. No name covers another, or a
// box of those that are `taken`. Only a stressed name may cover a node that is not stressed.
function drawNames(pen, stressed, others, taken) {
  const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
  const boxOf = (node) => ({ left: screenX[node], top: screenY[node], across: radius[node], down: radius[node] });
  const meet = (one, other) => Math.abs(one.left - other.left) < one.across + other.across && Math.abs(one.top - other.top) < one.down + other.down;
  const inView = (box) => box.left >= box.across && box.left <= width - box.across && box.top >= box.down && box.top <= height - box.down;
  const nodes = [...new Set([...stressed, ...others])].filter((node) => inView(boxOf(node))).slice(0, 400);
  const dots = nodes.map(boxOf), named = [];
  taken = [...taken, ...stressed.map(boxOf)];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  for (const node of nodes) {
    const name = shortName(node), strong = stressed.includes(node);
    if (named.length > width * height / 12000) break;
    // Several networks often have a node in one city, which needs its name once.
    if (named.some((other) => shortName(other) === name && Math.hypot(screenX[other] - screenX[node], screenY[other] - screenY[node]) < 30)) continue;
    pen.font = `${strong ? "700 12px" : "400 11px"} ${colours.font}`;
    const across = pen.measureText(name).width / 2 + 2, down = 7;
    const boxes = SIDES.map(([right, below]) => {
      const gap = (radius[node] + (strong ? 3 : 1)) * (right && below ? 0.75 : 1);
      return { left: screenX[node] + right * (gap + across), top: screenY[node] + below * (gap + down), across, down };
    }).filter((box) => inView(box) && !taken.some((other) => meet(box, other)));
    const covered = (box) => dots.filter((dot) => meet(box, dot)).length;
    const [best] = boxes.sort((one, other) => covered(one) - covered(other));
    if (!best || (!strong && covered(best))) continue;
    write(pen, name, best.left, best.top);
    taken.push(best);
    named.push(node);
  }
}
