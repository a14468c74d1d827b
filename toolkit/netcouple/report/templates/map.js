// The scene for nodes with coordinates: links coloured by fullness or load, over the land.
function worldMap(map) {
  // The networks' marks in turn, as in the legend: a circle, then the corners of a square, a triangle and a diamond.
  const SHAPES = [null, [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]], [[0, -1.45], [1.3, 0.9], [-1.3, 0.9]], [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]]];
  const ground = globe(map), links = map.links, every = [...links.one.keys()];
  const coupling = new Set(map.coupling), added = new Set(map.added);
  const placed = (node) => Number.isFinite(map.longitudes[node]);
  const joins = (link) => coupling.has(link);
  const peak = (link, at = when) => Math.max(map[at].forward[link], map[at].backward[link]);
  // A share of the capacity; or, if the traffic has no unit, relative to the run's fullest link.
  const fullness = (link, at = when) => peak(link, at) / links.capacities[link] / map.reference;
  const usage = map.byCapacity ? fullness : peak;
  const exists = (link, at = when) => map[at].forward[link] !== null;
  const level = (link) => Math.min(4, Math.floor(usage(link) / map.step));
  const quietestFirst = () => (map[when].order ??= every.filter((link) => exists(link)).sort((one, other) => joins(one) - joins(other) || usage(one) - usage(other)));
  const heaviest = [...data.after.loads, ...data.before.loads].reduce((one, other) => Math.max(one, other)) || 1;
  const nodes = busiestFirst().filter(placed); // in one order for both views, so that no node jumps
  // A factor for the thickness of lines, which is below 1 where there are more `marks` than is `roomy`.
  const size = (marks, roomy) => clamp(Math.sqrt(zoom * roomy / marks * width / 1000), 0.3, 1);

  function project() {
    screenX.fill(NaN);
    for (const node of nodes) { // without the pan, which must not change the spreading
      screenX[node] = ground.toX(map.longitudes[node]) - panX;
      screenY[node] = ground.toY(map.latitudes[node]) - panY;
    }
    const spacing = roomySpacing(nodes, [12, 9, 7, 5, 3.5]);
    spread(nodes, spacing);
    for (const node of nodes) {
      screenX[node] += panX;
      screenY[node] += panY;
      radius[node] = spacing * (0.27 + 0.2 * Math.sqrt(view.loads[node] / heaviest));
    }
  }

  // A link as lines of points. It goes the shorter way round, so it may leave by one edge and come
  // in at the other. A coupling link bows, to show even where its ends are in one city.
  function lines(link) {
    const one = links.one[link], other = links.other[link];
    const turns = Math.round((map.longitudes[one] - map.longitudes[other]) / 360.000001) * ground.turn();
    const across = screenX[other] + turns - screenX[one], down = screenY[other] - screenY[one];
    const length = Math.hypot(across, down) || 1, bow = joins(link) ? clamp(0.07 * length, 11, 30) / length * (across < 0 ? -4 : 4) : 0;
    const steps = bow ? 16 : 1;
    return (turns ? [0, -turns] : [0]).map((shift) => Array.from({ length: steps + 1 }, (_, step) => {
      const along = step / steps, out = bow * along * (1 - along);
      return [screenX[one] + shift + along * across + out * down, screenY[one] + along * down - out * across];
    }));
  }

  function stroke(pen, link, strokeStyle, lineWidth) {
    Object.assign(pen, { strokeStyle, lineWidth, lineCap: "round", lineJoin: "round" });
    pen.beginPath();
    for (const line of lines(link)) line.forEach((point, at) => pen[at ? "lineTo" : "moveTo"](...point));
    pen.stroke();
  }

  function drawLink(pen, link, rim) {
    const weight = size((view.chosen.length + view.existing.length) / 2, 8);
    const thickness = joins(link) ? 3 * weight : (1.3 + 0.55 * level(link)) * size(every.length, 300);
    if (rim) {
      stroke(pen, link, rim, thickness + 4.4 * weight);
      stroke(pen, link, colours.card, thickness + 2.2 * weight);
    }
    stroke(pen, link, colours.levels[level(link)], thickness < 1 ? pen.hairline : thickness);
  }

  function drawNode(pen, node, rim, extra = 0) {
    const corners = SHAPES[side(node) % SHAPES.length], reach = radius[node] + extra;
    Object.assign(pen, { fillStyle: colours.sides[side(node)], strokeStyle: rim, lineWidth: Math.min(1, radius[node] / 4) + extra / 3 });
    pen.beginPath();
    if (!corners) circle(pen, node, extra);
    for (const [right, down] of corners ?? []) pen.lineTo(screenX[node] + right * reach, screenY[node] + down * reach);
    pen.closePath();
    pen.fill();
    pen.stroke();
  }

  const isNew = (link) => when === "after" && added.has(link);
  const rimOf = (link) => joins(link) && (isNew(link) ? colours.ink : colours.before);
  const isLimit = (link) => view.limit.includes(links.one[link]) && view.limit.includes(links.other[link]);

  function draw(pen) {
    project();
    pen.save();
    ground.clip(pen);
    ground.drawLand(pen);
    const shown = quietestFirst().slice(drag ? -3000 : 0), limit = shown.find(isLimit);
    for (const link of shown) {
      pen.globalAlpha = joins(link) || level(link) ? 1 : size(every.length, 1000);
      drawLink(pen, link, rimOf(link));
    }
    pen.globalAlpha = 1;
    if (limit !== undefined) {
      stroke(pen, limit, colours.glow, 15);
      drawLink(pen, limit, rimOf(limit));
    }
    pen.restore();
    for (const node of [...nodes].reverse()) drawNode(pen, node, colours.card);
    if (view.limit.length === 1) ring(pen, view.limit[0]);
    ground.drawScaleBar(pen);
    const few = shown.filter(joins).slice(-8).reverse(), gateways = few.flatMap((link) => [links.one[link], links.other[link]]);
    const bows = few.flatMap(lines).map((line) => ({ left: line[8][0], top: line[8][1], across: 4, down: 4 }));
    drawNames(pen, [...view.limit, ...gateways].filter(placed), nodes, [...bows, { left: 0, top: height, across: 190, down: 24 }]);
  }

  function emphasise(pen, chosen, ends) {
    pen.save();
    ground.clip(pen);
    for (const link of chosen) drawLink(pen, link, chosen.length <= 60 && colours.ink);
    pen.restore();
    for (const node of ends) drawNode(pen, node, colours.ink, 1.5);
  }

  function highlight(pen, node) {
    emphasise(pen, quietestFirst().filter((link) => links.one[link] === node || links.other[link] === node), [node]);
  }

  function linkAt(left, top, reach) {
    let nearest;
    for (const link of quietestFirst().slice(-5000)) {
      for (const line of lines(link)) {
        for (let at = 1; at < line.length; at++) {
          const [fromX, fromY] = line[at - 1], across = line[at][0] - fromX, down = line[at][1] - fromY;
          const along = clamp(((left - fromX) * across + (top - fromY) * down) / (across ** 2 + down ** 2), 0, 1);
          const gap = Math.hypot(fromX + along * across - left, fromY + along * down - top);
          if (gap <= reach) [nearest, reach] = [link, gap];
        }
      }
    }
    return nearest;
  }

  // Draws the link, and gives the lines of its tip.
  function showLink(pen, link) {
    const ends = [links.one[link], links.other[link]], [one, other] = ends.map((node) => `${shortName(node)} (${data.networks[side(node)]})`);
    const percent = (share) => share.toLocaleString("en", { style: "percent", maximumSignificantDigits: 3 });
    const howFull = (at) => (map.shares ? percent(fullness(link, at)) : fullness(link, at).toFixed(2));
    const amount = (at) => (map.byCapacity ? howFull(at) : figure(peak(link, at)));
    const capacity = links.capacities?.[link];
    const otherwise = when === "after" ? "before" : "after";
    emphasise(pen, [link], ends);
    return [
      `${one} to ${other}`,
      `${isNew(link) ? "new link" : joins(link) ? "coupling link" : "link"}, ${figure(links.km[link])} km${isLimit(link) ? "; the bottleneck" : ""}`,
      `load ${figure(map[when].forward[link])}, and ${figure(map[when].backward[link])} back`,
      capacity && (map.shares ? `utilisation ${howFull(when)} of ${figure(capacity)}` : `${howFull(when)} times as full as this run's fullest link`),
      data.compared && exists(link, otherwise) && `${amount(otherwise)} ${otherwise}`,
    ];
  }

  return { draw, highlight, linkAt, showLink, closeUp: map.closeUp && (() => ground.fitting(map.closeUp)) };
}
