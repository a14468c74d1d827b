// The scene that needs no coordinates: each network in a disc, and their upstream above the gap.
function diagram() {
  let upright;

  function project() {
    upright = height > width;
    const fit = Math.min(Math.max(width, height) / data.box.along, Math.min(width, height) / data.box.across);
    const scale = fit * zoom, size = fit * Math.sqrt(zoom);
    for (let node = 0; node < count; node++) {
      const along = data.x[node] / data.unit;
      const across = data.y[node] / data.unit - data.middle;
      screenX[node] = width / 2 + panX + scale * (upright ? across : along);
      screenY[node] = height / 2 + panY + scale * (upright ? along : across);
      radius[node] = Math.max(0.6, size * (data.smallest + data.growth * Math.sqrt(view.loads[node])));
    }
  }

  // `ends` holds two nodes for each link. Coupling links bow outwards.
  function drawLinks(pen, ends, colour, alpha, lineWidth, only = -1) {
    Object.assign(pen, { strokeStyle: colour, globalAlpha: alpha, lineWidth });
    for (let at = 0; at < ends.length; at += 2) {
      const one = ends[at], other = ends[at + 1];
      if (only >= 0 && one !== only && other !== only) continue;
      pen.beginPath();
      pen.moveTo(screenX[one], screenY[one]);
      if (side(one) === side(other) || side(one) === UPSTREAM) {
        pen.lineTo(screenX[other], screenY[other]);
      } else {
        const midX = (screenX[one] + screenX[other]) / 2, midY = (screenY[one] + screenY[other]) / 2;
        const bowX = upright ? 0.6 * (midX - width / 2 - panX) : 0;
        const bowY = upright ? 0 : 0.6 * (midY - height / 2 - panY);
        pen.quadraticCurveTo(midX + bowX, midY + bowY, screenX[other], screenY[other]);
      }
      pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  function drawCoupling(pen, ends, colour, strength = 1) {
    const links = ends.length / 2;
    const lineWidth = links > 1000 ? pen.hairline : links > 60 ? 1 : 1.6;
    drawLinks(pen, ends, colour, strength * Math.max(0.02, Math.min(0.9, 5 * links ** -0.5, 150 / links)), lineWidth);
  }

  function drawLabels(pen) {
    const taken = [], labelled = [0, 0, 0];
    pen.textAlign = "center";
    for (const node of new Set([...view.limit, ...busiestFirst().slice(0, 400)])) {
      if (labelled[side(node)] >= (side(node) === UPSTREAM ? 2 : 3) * Math.sqrt(zoom)) continue;
      pen.font = `${view.limit.includes(node) ? 700 : 500} 12px ${colours.font}`;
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

  function draw(pen) {
    project();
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
    if (view.limit.length === 2) drawLinks(pen, view.limit, colours.glow, 1, 13);
    drawCoupling(pen, view.existing, colours.before, view.chosen.length ? 0.5 : 1);
    drawCoupling(pen, view.chosen, colours.after);
    Object.assign(pen, { strokeStyle: colours.card, lineWidth: 1 });
    busiestFirst().filter(prominent).forEach(drawNode);
    if (view.limit.length === 1) ring(pen, view.limit[0]);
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
