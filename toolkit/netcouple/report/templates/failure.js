// The failure that the reader has chosen, on either scene: what it cuts, and which links gain.
// A scene gives `path(pen, one, other)`, which traces a link and returns its middle if it is drawn.
const chooser = element("failure");

// The links that a failure changes, as objects. A link that is gone has no loads.
const changesOf = (one) => (one.changes ??= one.links.one.map((_, row) => ({
  ...Object.fromEntries(Object.entries(one.links).map(([key, values]) => [key, values[row]])),
  isCut: row < one.cut,
})));

// The run's view, with the loads and the limit that a failure leaves.
function viewAfter(one) {
  const loads = [...data.after.loads];
  one.nodes.forEach((node, at) => (loads[node] = one.loads[at]));
  return { ...data.after, loads, limit: one.limit, order: undefined };
}

// The nodes that a scene should name and keep in view.
function endsOfCut() {
  if (!failure) return [];
  const ends = changesOf(failure).filter((link) => link.isCut).flatMap((link) => [link.one, link.other]);
  return failure.lostNodes.length ? failure.lostNodes : ends.slice(0, 12);
}

// A band under each link that gains traffic. The more it gains, the wider.
function drawGains(pen, path) {
  const gains = changesOf(failure).filter((link) => link.rise), most = Math.max(...gains.map((link) => link.rise));
  for (const link of gains) {
    Object.assign(pen, { strokeStyle: colours.gain, lineWidth: 3 + 12 * link.rise / most, lineCap: "round", globalAlpha: clamp(0.15 + 2 * link.rise / most, 0, 1) });
    if (path(pen, link.one, link.other)) pen.stroke();
  }
  pen.globalAlpha = 1;
}

function drawCross(pen, left, top) {
  for (const [strokeStyle, lineWidth] of [[colours.card, 7.5], [colours.cut, 3.5]]) {
    Object.assign(pen, { strokeStyle, lineWidth, lineCap: "round" });
    pen.beginPath();
    for (const slope of [6, -6]) {
      pen.moveTo(left - 6, top - slope);
      pen.lineTo(left + 6, top + slope);
    }
    pen.stroke();
  }
}

// Dashes for each link that is gone, and a cross on each cut. Gives the room that the crosses take.
function drawCut(pen, path) {
  const lost = failure.lostNodes, crosses = lost.map((node) => [screenX[node], screenY[node]]);
  const cut = changesOf(failure).filter((link) => link.isCut);
  Object.assign(pen, { strokeStyle: colours.cut, lineWidth: cut.length > 30 ? 1 : 2.2, lineCap: "butt" });
  pen.setLineDash([5, 4]);
  for (const link of cut) {
    const middle = path(pen, link.one, link.other);
    if (middle && !link.circuits) pen.stroke();
    if (middle && !lost.includes(link.one) && !lost.includes(link.other)) crosses.push(middle);
  }
  pen.setLineDash([]);
  for (const at of crosses) drawCross(pen, ...at);
  return crosses.map(([left, top]) => ({ left, top, across: 9, down: 9 }));
}

// Shows the failure at this place in `data.failures`, or none for "".
function choose(place) {
  chooser.value = place;
  failure = data.failures[place] ?? null;
  view = failure ? viewAfter(failure) : data[when];
  element("failure-caption").textContent = failure?.caption ?? "";
  for (const part of document.querySelectorAll(".of-failure")) part.hidden = !failure;
}

// From the whole map to the part with the cut, the limit, the largest gains and the new links.
function closeInOnFailure() {
  const most = Math.max(...failure.links.rise), gains = changesOf(failure).filter((link) => link.isCut || link.rise > most / 4);
  const nodes = [...failure.lostNodes, ...view.limit, ...view.chosen.slice(0, 40), ...gains.flatMap((link) => [link.one, link.other])].filter((node) => Number.isFinite(screenX[node]));
  if (!nodes.length) return;
  const [[left, right], [top, bottom]] = [screenX, screenY].map((axis) => [Math.min, Math.max].map((end) => end(...nodes.map((node) => axis[node]))));
  zoomTo(Math.min(0.8 * width / (right - left), 0.85 * height / (bottom - top), 4), (left + right) / 2, (top + bottom) / 2);
}

function offerFailures(showRun) {
  const show = (place) => {
    showRun();
    choose(place);
    [framed, zoom] = [!failure && Boolean(scene.closeUp), 1];
    draw();
    if (failure && stage.classList.contains("map")) closeInOnFailure();
  };
  chooser.value = ""; // a browser may remember it from before a reload
  chooser.addEventListener("change", () => show(chooser.value));
  for (const button of document.querySelectorAll("[data-failure]")) {
    button.addEventListener("click", () => {
      show(button.dataset.failure);
      element("drawing").scrollIntoView();
    });
  }
}
