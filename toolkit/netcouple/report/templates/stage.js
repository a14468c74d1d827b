// What the diagram and the map share: the canvases, zoom, the tip and the controls.
// Names reach the page only through textContent and fillText.
//
// A scene has draw(pen), which also sets each node's place and radius, and highlight(pen, node).
// One that opens on a part of itself has closeUp(), which gives that part's zoom and pan.
// One whose links can be pointed at also has linkAt(x, y, reach) and showLink(pen, link).
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("drawing-data").textContent);
const stage = element("stage"), tip = element("tip"), find = element("find");
const count = data.ids.length;
const screenX = new Float32Array(count), screenY = new Float32Array(count); // NaN if not drawn
const radius = new Float32Array(count);
let scene, when = "after", view = data.after, zoom = 1, panX = 0, panY = 0, focused = -1;
let width, height, colours, drag = null, waiting = false;
let failure = null; // the one that is chosen, of data.failures
let framed = false; // whether it shows the scene's close-up, until the reader zooms or drags

const UPSTREAM = data.networks.length - 1; // the side after the networks' own
const MOST_ZOOM = 64;
const sides = new Uint8Array(count);
data.starts.forEach((start, index) => sides.fill(index, start));
const side = (node) => sides[node];
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 15 });
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const busiestFirst = () => (view.order ??= [...data.ids.keys()].sort((one, other) => view.loads[other] - view.loads[one]));

const shortName = (node) => shortened(data.names[node] || data.ids[node]);

function shortened(text) {
  const letters = [...text];
  return letters.length > 26 ? letters.slice(0, 25).join("") + "…" : letters.join("");
}

function cleared(id) {
  const canvas = element(id), ratio = matchMedia("print").matches ? 2 : Math.min(window.devicePixelRatio || 1, 2);
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const pen = canvas.getContext("2d");
  pen.scale(ratio, ratio);
  pen.hairline = 1 / ratio; // the widest line that browsers draw on their fast path
  return pen;
}

function circle(pen, node, extra = 0) {
  pen.beginPath();
  pen.arc(screenX[node], screenY[node], radius[node] + extra, 0, 2 * Math.PI);
}

function ring(pen, node) {
  Object.assign(pen, { strokeStyle: colours.ink, lineWidth: 2 });
  circle(pen, node, 3);
  pen.stroke();
}

// Text with a rim in the colour of the card, which lifts it off the lines below.
function write(pen, text, left, top) {
  Object.assign(pen, { lineJoin: "round", lineWidth: 3.5, strokeStyle: colours.card, fillStyle: colours.ink });
  pen.strokeText(text, left, top);
  pen.fillText(text, left, top);
}

function draw() {
  waiting = false;
  const style = getComputedStyle(stage), colour = (name) => style.getPropertyValue(`--${name}`);
  colours = { sides: data.networks.map((_, index) => colour(`side-${index === UPSTREAM ? "u" : "abcde"[index % 5]}`)), font: style.fontFamily };
  colours.levels = [0, 1, 2, 3, 4].map((level) => colour(`level-${level}`));
  for (const name of ["card", "ink", "after", "before", "sea", "land", "shore", "glow", "gain", "cut"]) colours[name] = colour(name);
  [width, height] = [stage.clientWidth, stage.clientHeight];
  if (framed) [zoom, panX, panY] = scene.closeUp();
  panX = clamp(panX, width * (1 - zoom) / 2, width * (zoom - 1) / 2);
  panY = clamp(panY, height * (1 - zoom) / 2, height * (zoom - 1) / 2);
  stage.classList.toggle("zoomed", zoom > 1);
  stage.classList.toggle("framed", framed);
  for (const button of document.querySelectorAll("[data-frame]")) {
    button.setAttribute("aria-pressed", button.dataset.frame === "new" ? framed : zoom === 1);
  }
  scene.draw(cleared("networks"));
  focus(focused);
}

function redraw() {
  if (!waiting) requestAnimationFrame(draw);
  waiting = true;
}

function showTip(lines, left, top, gap) {
  tip.hidden = false;
  tip.replaceChildren(...lines.filter(Boolean).map((textContent) => Object.assign(document.createElement("div"), { textContent })));
  const below = top + gap + 10, above = top - gap - 10 - tip.offsetHeight;
  tip.style.left = `${Math.max(4, Math.min(width - tip.offsetWidth - 4, left - tip.offsetWidth / 2))}px`;
  tip.style.top = `${below + tip.offsetHeight < height ? below : Math.max(0, above)}px`;
}

function focus(node) {
  focused = node;
  const pen = cleared("focus");
  tip.hidden = true;
  if (node < 0) return;
  const upstream = side(node) === UPSTREAM, drawn = !Number.isNaN(screenX[node]);
  const capacity = data.capacities?.[node] ? `, capacity ${figure(data.capacities[node])}` : "";
  const lines = [
    data.names[node],
    `${data.networks[side(node)]} ${data.ids[node]}`,
    !upstream && `degree ${figure(data.degrees[node])}${capacity}`,
    failure
      ? failure.lostNodes.includes(node) ? "lost" : `load ${figure(view.loads[node])} (${figure(data.after.loads[node])} with nothing cut)`
      : `load ${figure(data.after.loads[node])}${data.compared ? ` (${figure(data.before.loads[node])} before)` : ""}`,
    data.map?.guessed.includes(node) && "placed by its neighbours",
  ];
  if (!drawn) return showTip([...lines, "not on the map: it has no coordinates"], width, 0, 0);
  scene.highlight(pen, node);
  showTip(lines, screenX[node], screenY[node], radius[node]);
}

function pointer(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function pointAt(event) {
  const [left, top] = pointer(event), reach = event.pointerType === "touch" ? 20 : 10;
  let nearest = -1, least = reach;
  for (let node = 0; node < count; node++) {
    const gap = Math.hypot(screenX[node] - left, screenY[node] - top) - radius[node];
    if (gap < least) [nearest, least] = [node, gap];
  }
  const link = least > reach / 5 ? scene.linkAt?.(left, top, least / 2) : undefined;
  if (link !== undefined) {
    focused = -1;
    showTip(scene.showLink(cleared("focus"), link), left, top, 6);
  } else if (nearest !== focused || (nearest < 0 && !tip.hidden)) {
    focus(nearest);
  }
}

// Zooms by `factor`, and brings the point that is at `left` and `top` to the middle.
function zoomTo(factor, left, top) {
  const change = clamp(zoom * factor, 1, MOST_ZOOM) / zoom;
  framed = false;
  [zoom, panX, panY] = [zoom * change, (panX + width / 2 - left) * change, (panY + height / 2 - top) * change];
  draw();
}

// Calls `choose` with the value of the button that is pressed, among those with data-`kind`.
// Parts of the page whose data-if-`kind` is another value are hidden.
function switchOf(kind, choose) {
  const buttons = document.querySelectorAll(`[data-${kind}]`);
  const press = (value) => {
    for (const button of buttons) button.setAttribute("aria-pressed", button.dataset[kind] === value);
    for (const part of document.querySelectorAll(`[data-if-${kind}]`)) part.hidden = part.getAttribute(`data-if-${kind}`) !== value;
    choose(value);
    draw();
  };
  for (const button of buttons) button.addEventListener("click", () => press(button.dataset[kind]));
  return press;
}

function start(scenes) {
  stage.addEventListener("pointerdown", (event) => {
    pointAt(event);
    if (zoom === 1) return;
    drag = { left: event.clientX - panX, top: event.clientY - panY };
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", (event) => {
    if (!drag) return pointAt(event);
    [panX, panY, focused, framed] = [event.clientX - drag.left, event.clientY - drag.top, -1, false];
    redraw();
  });
  stage.addEventListener("lostpointercapture", () => {
    if (drag) redraw();
    drag = null;
  });
  stage.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && focus(-1));
  stage.addEventListener("dblclick", (event) => zoomTo(2, ...pointer(event)));

  find.addEventListener("input", () => {
    const wanted = find.value.trim().toLowerCase();
    const named = (node) => (data.names[node] || data.ids[node]).toLowerCase().includes(wanted);
    const node = busiestFirst().find((one) => data.ids[one].toLowerCase() === wanted) ?? busiestFirst().find(named) ?? -1;
    find.setAttribute("aria-invalid", node < 0);
    focus(wanted ? node : -1);
    if (zoom > 1 && Number.isFinite(screenX[focused])) zoomTo(1, screenX[focused], screenY[focused]);
  });

  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => {
      // The middle of the whole drawing is often the gap between the networks, so start elsewhere.
      const node = zoom === 1 ? [focused, ...view.limit].find((one) => Number.isFinite(screenX[one])) : undefined;
      zoomTo(button.dataset.zoom, screenX[node] ?? width / 2, screenY[node] ?? height / 2);
    });
  }

  for (const button of document.querySelectorAll("[data-frame]")) {
    button.addEventListener("click", () => {
      [framed, zoom] = [button.dataset.frame === "new", 1];
      draw();
    });
  }

  const showView = switchOf("view", (value) => {
    [when, view] = [value, data[value]];
    if (failure) choose("");
  });
  switchOf("scene", (value) => ([scene, zoom, framed, stage.className] = [scenes[value], 1, Boolean(scenes[value].closeUp), value]))(stage.className);
  if (chooser) offerFailures(() => when === "after" || showView("after"));
  new ResizeObserver(() => (stage.clientWidth !== width || stage.clientHeight !== height) && redraw()).observe(stage);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  matchMedia("print").addEventListener("change", draw); // at once: printing waits for no frame
}
