// The scene that needs no coordinates: each network in a disc, and their upstream in a smaller one.
function diagram() {
  let upright, scale;
  // The layout's x and y as the screen's, which on a phone are the other way round.
  const turned = (x, y) => (upright ? [y / data.unit, x / data.unit] : [x / data.unit, y / data.unit]);

  function onScreen(x, y) {
    const [right, down] = turned(x, y);
    return [width / 2 + panX + scale * right, height / 2 + panY + scale * down];
  }

  function project() {
    upright = height > width;
    const fit = Math.min(Math.max(width, height) / data.box.along, Math.min(width, height) / data.box.across);
    const size = fit * Math.sqrt(zoom);
    scale = fit * zoom;
    for (let node = 0; node < count; node++) {
      [screenX[node], screenY[node]] = onScreen(data.x[node], data.y[node]);
      radius[node] = Math.max(0.6, size * (data.smallest + data.growth * Math.sqrt(view.loads[node])));
    }
  }

  // Links between two networks bow outwards, to fan out. In a ring they bow inwards, to miss the discs between.
  function bow(midX, midY) {
    const right = midX - width / 2 - panX, down = midY - height / 2 - panY;
    if (data.discs.length === 2) return upright ? [0.6 * right, 0] : [0, 0.6 * down];
    const pull = data.discs.length > 6 ? -0.35 : 0;
    return [pull * right, pull * down];
  }

  // Traces a link, and gives its middle.
  function path(pen, one, other) {
    const midX = (screenX[one] + screenX[other]) / 2, midY = (screenY[one] + screenY[other]) / 2;
    const isStraight = side(one) === side(other) || side(one) === UPSTREAM || side(other) === UPSTREAM;
    const [bowX, bowY] = isStraight ? [0, 0] : bow(midX, midY);
    pen.beginPath();
    pen.moveTo(screenX[one], screenY[one]);
    if (isStraight) pen.lineTo(screenX[other], screenY[other]);
    else pen.quadraticCurveTo(midX + bowX, midY + bowY, screenX[other], screenY[other]);
    return [midX + bowX / 2, midY + bowY / 2];
  }

  const keyOf = (one, other) => Math.min(one, other) * count + Math.max(one, other);
  const gone = () => (failure.gone ??= new Set(changesOf(failure).filter((link) => link.circuits === 0).map((link) => keyOf(link.one, link.other))));

  // `ends` holds two nodes for each link.
  function drawLinks(pen, ends, colour, alpha, lineWidth, only = -1) {
    Object.assign(pen, { strokeStyle: colour, globalAlpha: alpha, lineWidth });
    for (let at = 0; at < ends.length; at += 2) {
      const one = ends[at], other = ends[at + 1];
      if (only >= 0 && one !== only && other !== only) continue;
      if (failure && gone().has(keyOf(one, other))) continue;
      path(pen, one, other);
      pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  function drawCoupling(pen, ends, colour, strength = 1) {
    const links = ends.length / 2;
    const lineWidth = links > 1000 ? pen.hairline : links > 60 ? 1 : 1.6;
    drawLinks(pen, ends, colour, strength * Math.max(0.02, Math.min(0.9, 5 * links ** -0.5, 150 / links)), lineWidth);
  }

  // Writes each network's name beside its disc, and gives the room that they take.
  function drawTitles(pen) {
    pen.font = `700 ${data.discs.length > 6 ? 12 : 15}px ${colours.font}`;
    return data.discs.map((disc, index) => {
      const name = shortened(data.networks[index]), half = pen.measureText(name).width / 2 + 4;
      const [left, top] = onScreen(...disc.centre), [right, down] = turned(...disc.outwards);
      let centre = left + right * (1.08 * scale + half), line = top + down * (1.08 * scale + 9) + 5;
      if (zoom === 1) [centre, line] = [clamp(centre, half, width - half), clamp(line, 14, height - 4)];
      write(pen, name, centre, line);
      return { centre, line, half };
    });
  }

  function drawLabels(pen) {
    pen.textAlign = "center";
    const taken = drawTitles(pen), labelled = data.networks.map(() => 0);
    // No names fit in a small disc. The ends of a few new links come before the busiest nodes.
    const each = scale < 60 ? 0 : (data.discs.length === 1 ? 8 : 3) * Math.sqrt(zoom);
    const gateways = view.chosen.length <= 24 ? busiestFirst().filter((node) => view.chosen.includes(node)) : [];
    const stressed = [...endsOfCut(), ...view.limit];
    for (const node of new Set([...stressed, ...gateways, ...busiestFirst().slice(0, 400)])) {
      if (!stressed.includes(node) && labelled[side(node)] >= (side(node) === UPSTREAM ? 2 * Math.sqrt(zoom) : each)) continue;
      pen.font = `${stressed.includes(node) ? 700 : 500} 12px ${colours.font}`;
      const half = pen.measureText(shortName(node)).width / 2 + 4;
      const left = screenX[node], top = screenY[node] - radius[node] - 7;
      if (left < 0 || left > width || top < 0 || top > height) continue;
      const centre = clamp(left, half, width - half), line = Math.max(12, top);
      if (taken.some((box) => Math.abs(box.centre - centre) < box.half + half && Math.abs(box.line - line) < 16)) continue;
      taken.push({ centre, line, half });
      labelled[side(node)]++;
      write(pen, shortName(node), centre, line);
    }
  }

  function drawDiscs(pen) {
    pen.globalAlpha = 0.07;
    data.discs.forEach((disc, index) => {
      pen.fillStyle = colours.sides[index];
      pen.beginPath();
      pen.arc(...onScreen(...disc.centre), 1.08 * scale, 0, 2 * Math.PI);
      pen.fill();
    });
    pen.globalAlpha = 1;
  }

  function draw(pen) {
    project();
    if (data.discs.length > 2) drawDiscs(pen);
    if (failure) drawGains(pen, path);
    if (!drag || count < 3000) {
      data.inside.forEach((ends, index) => {
        const alpha = clamp(6 * Math.sqrt(zoom / ends.length) / pen.hairline, 0.015, 0.5);
        drawLinks(pen, ends, colours.sides[index], index === UPSTREAM ? Math.max(alpha / 3, Math.min(0.35, 60 / ends.length)) : alpha, pen.hairline);
      });
    }
    const gateways = new Set([...view.chosen, ...view.existing]);
    const drawNode = (node) => {
      pen.fillStyle = colours.sides[side(node)];
      circle(pen, node);
      pen.fill();
      if (radius[node] > 3) pen.stroke();
    };
    const prominent = (node) => radius[node] > 3 && (gateways.has(node) || radius[node] > 5);
    Object.assign(pen, { strokeStyle: colours.card, lineWidth: 1, globalAlpha: 0.6 });
    busiestFirst().filter((node) => !prominent(node)).forEach(drawNode);
    if (view.limit.length === 2) drawLinks(pen, view.limit, colours.glow, 1, failure ? 22 : 13);
    drawCoupling(pen, view.existing, colours.before, view.chosen.length ? 0.5 : 1);
    drawCoupling(pen, view.chosen, colours.after);
    Object.assign(pen, { strokeStyle: colours.card, lineWidth: 1 });
    busiestFirst().filter(prominent).forEach(drawNode);
    if (view.limit.length === 1) ring(pen, view.limit[0]);
    if (failure) drawCut(pen, path);
    drawLabels(pen);
  }

  function highlight(pen, node) {
    drawLinks(pen, data.inside[UPSTREAM], colours.sides[UPSTREAM], 0.6, pen.hairline, node);
    if (side(node) !== UPSTREAM) drawLinks(pen, data.inside[side(node)], colours.ink, Math.min(0.55, 3 / Math.sqrt(data.degrees[node])), pen.hairline, node);
    for (const [ends, colour] of [[view.existing, colours.before], [view.chosen, colours.after]]) {
      const many = ends.filter((end) => end === node).length > 30;
      drawLinks(pen, ends, colour, many ? 0.3 : 1, many ? pen.hairline : 2, node);
    }
    Object.assign(pen, { strokeStyle: colours.ink, lineWidth: 1.5, fillStyle: colours.sides[side(node)] });
    circle(pen, node, 1.5);
    pen.fill();
    pen.stroke();
  }

  return { draw, highlight };
}
