// The scene for nodes with coordinates: links coloured by fullness or load, over the land.
function worldMap(map) {
  // The networks' marks in turn, as in the legend: a circle, then the corners of a square, a triangle and a diamond.
  const SHAPES = [null, [[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]], [[0, -1.45], [1.3, 0.9], [-1.3, 0.9]], [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]]];
  const ground = globe(map), links = map.links, every = [...links.one.keys()];
  const coupling = new Set(map.coupling), added = new Set(map.added);
  const placed = (node) => Number.isFinite(map.longitudes[node]);
  const beside = new Set(map.beside); // a network's own links, to which a coupling adds a circuit
  const joins = (link) => coupling.has(link) && (!beside.has(link) || (when === "after") === added.has(link));
  const byEnds = new Map(data.failures.length ? every.map((link) => [`${links.one[link]} ${links.other[link]}`, link]) : []);
  // The links' traffic: after, before, or in the chosen failure.
  const now = () => (failure ? (failure.traffic ??= trafficAfter(failure)) : map[when]);
  const peak = (link, traffic = now()) => Math.max(traffic.forward[link], traffic.backward[link]);
  // Of its fullest circuit: a share of the capacity; or, if the traffic has no unit, relative to the run's fullest link.
  const fullness = (link, traffic = now()) => traffic.fullness[link];
  const usage = map.byCapacity ? fullness : peak;
  const exists = (link, traffic = now()) => traffic.forward[link] !== null;
  const level = (link) => Math.min(4, Math.floor(usage(link) / map.step));
  const quietestFirst = () => (now().order ??= every.filter((link) => exists(link)).sort((one, other) => joins(one) - joins(other) || usage(one) - usage(other)));
  const heaviest = [...data.after.loads, ...data.before.loads].reduce((one, other) => Math.max(one, other)) || 1;
  const nodes = busiestFirst().filter(placed); // in one order for both views, so that no node jumps
  // A factor for the thickness of lines, which is below 1 where there are more `marks` than is `roomy`.
  const size = (marks, roomy) => clamp(Math.sqrt(zoom * roomy / marks * width / 1000), 0.3, 1);

  function trafficAfter(one) {
    const { forward, backward, fullness, circuits } = map.after;
    const traffic = { forward: [...forward], backward: [...backward], fullness: [...fullness], circuits: { ...circuits }, rise: {} };
    for (const change of changesOf(one)) {
      const link = byEnds.get(`${change.one} ${change.other}`);
      if (link === undefined) continue;
      for (const key of Object.keys(traffic)) traffic[key][link] = change[key] === undefined ? traffic[key][link] : change[key];
    }
    return traffic;
  }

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
    trace(pen, link);
    pen.stroke();
  }

  // Gives the middle of its first line.
  function trace(pen, link) {
    const parts = lines(link), [first] = parts;
    pen.beginPath();
    for (const line of parts) line.forEach((point, at) => pen[at ? "lineTo" : "moveTo"](...point));
    return first.length > 2 ? first[8] : [0, 1].map((axis) => (first[0][axis] + first[1][axis]) / 2);
  }

  function path(pen, one, other) {
    const link = byEnds.get(`${one} ${other}`);
    return link !== undefined && trace(pen, link);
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
    if (failure && limit !== undefined) stroke(pen, limit, colours.glow, 25); // wider than any gain
    if (failure) drawGains(pen, path);
    for (const link of shown) {
      pen.globalAlpha = joins(link) || level(link) ? 1 : size(every.length, 1000);
      drawLink(pen, link, rimOf(link));
    }
    pen.globalAlpha = 1;
    if (limit !== undefined) {
      if (!failure) stroke(pen, limit, colours.glow, 15);
      drawLink(pen, limit, rimOf(limit));
    }
    pen.restore();
    for (const node of [...nodes].reverse()) drawNode(pen, node, colours.card);
    if (view.limit.length === 1) ring(pen, view.limit[0]);
    const crosses = failure ? drawCut(pen, path) : [];
    ground.drawScaleBar(pen);
    const few = shown.filter(joins).slice(-8).reverse(), gateways = few.flatMap((link) => [links.one[link], links.other[link]]);
    const bows = few.flatMap(lines).map((line) => ({ left: line[8][0], top: line[8][1], across: 4, down: 4 }));
    drawNames(pen, [...endsOfCut(), ...view.limit, ...gateways].filter(placed), nodes, [...crosses, ...bows, { left: 0, top: height, across: 190, down: 24 }]);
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
    const howFull = (traffic) => (map.shares ? percent(fullness(link, traffic)) : fullness(link, traffic).toFixed(2));
    const amount = (traffic) => (map.byCapacity ? howFull(traffic) : figure(peak(link, traffic)));
    const traffic = now(), capacity = links.capacities?.[link], circuits = traffic.circuits[link] ?? 1;
    const where = circuits > 1 ? ` on the fullest of ${circuits} circuits` : capacity ? "" : " in its fuller direction";
    const [otherwise, then] = failure ? ["after", "with nothing cut"] : Array(2).fill(when === "after" ? "before" : "after");
    const kind = isNew(link) ? (circuits > 1 ? "link with a new circuit" : "new link") : joins(link) ? "coupling link" : "link";
    emphasise(pen, [link], ends);
    return [
      `${one} to ${other}`,
      `${kind}, ${figure(links.km[link])} km${isLimit(link) ? "; the bottleneck" : ""}`,
      `load ${figure(traffic.forward[link])}, and ${figure(traffic.backward[link])} back`,
      traffic.rise?.[link] && `gains ${figure(traffic.rise[link])} in one direction`,
      Number.isFinite(fullness(link)) && (map.shares ? `utilisation ${howFull(traffic)}${capacity ? ` of ${figure(capacity)}` : ""}` : `${howFull(traffic)} times as full as this run's fullest link`) + where,
      (failure || data.compared) && exists(link, map[otherwise]) && `${amount(map[otherwise])} ${then}`,
    ];
  }

  return { draw, highlight, linkAt, showLink, closeUp: map.closeUp && (() => ground.fitting(map.closeUp)) };
}
