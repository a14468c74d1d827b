// The map's ground: an equirectangular projection that is true to shape at the middle latitude.
function globe(map) {
  const KM_PER_DEGREE = 111.195;
  const [west, south, east, north] = map.window, middleLongitude = (west + east) / 2, middleLatitude = (south + north) / 2;
  const scale = () => zoom * Math.min(width / (east - west) / map.squeeze, height / (north - south)); // pixels to a degree of latitude
  const toX = (longitude) => width / 2 + panX + (longitude - middleLongitude) * map.squeeze * scale();
  const toY = (latitude) => height / 2 + panY - (latitude - middleLatitude) * scale();
  const turn = () => 360 * map.squeeze * scale(); // pixels once round the world

  // The zoom and the pan at which a window fills the view.
  function fitting([left, bottom, right, top]) {
    const wanted = Math.min(width / (right - left) / map.squeeze, height / (top - bottom));
    const whole = scale() / zoom, pixels = Math.max(wanted, whole);
    return [pixels / whole, (middleLongitude - (left + right) / 2) * map.squeeze * pixels, ((bottom + top) / 2 - middleLatitude) * pixels];
  }

  // The world is shown once, so what runs off one edge comes in at the other.
  function clip(pen) {
    pen.beginPath();
    pen.rect(toX(middleLongitude - 180), toY(90), turn(), 180 * scale());
    pen.clip();
  }

  function drawLand(pen) {
    pen.fillStyle = map.land ? colours.sea : colours.land;
    pen.fillRect(0, 0, width, height);
    const shores = new Path2D(), stepY = -map.grid * scale(), stepX = -stepY * map.squeeze;
    for (const steps of map.land ?? []) {
      let left = toX(0), top = toY(0);
      for (let at = 0; at < steps.length; at += 2) {
        shores[at ? "lineTo" : "moveTo"](left += steps[at] * stepX, top += steps[at + 1] * stepY);
      }
      shores.closePath();
    }
    Object.assign(pen, { fillStyle: colours.land, strokeStyle: colours.shore, lineWidth: pen.hairline });
    pen.fill(shores, "evenodd");
    pen.stroke(shores);
  }

  // Only where the scale is about the same all over the view.
  function drawScaleBar(pen) {
    if (Math.max(width, height) / scale() > 50) return;
    const roughKm = 110 * KM_PER_DEGREE / scale(), unit = 10 ** Math.floor(Math.log10(roughKm));
    const km = unit * [5, 2, 1].find((times) => times * unit <= roughKm), length = km / KM_PER_DEGREE * scale();
    Object.assign(pen, { font: `11px ${colours.font}`, textAlign: "left", textBaseline: "middle" });
    write(pen, `${figure(km)} km`, 18 + length, height - 14);
    pen.fillRect(12, height - 15, length, 1.5);
  }

  return { toX, toY, turn, fitting, clip, drawLand, drawScaleBar };
}
