// One joint for the shop: its drawing with the column that was chosen, and its plate as a DXF file.
"use strict";

window.shop = (() => {
  const SVG = "http://www.w3.org/2000/svg";
  const [STEEL, PLATE, PALE] = ["#e4e7ea", "#9aa3ab", "#f3f4f5"];
  const MORRIS_LEVEL = 100;
  const SPLIT = 425; // between the elevation and the plate

  // The book's drawing has a nominal column. Millimetres run out from its face, and down from the top of the beam.
  function drawColumn(svg, entry, offer, [depth, flange, flat]) {
    const [scale, face, cut, top, grip] = ["scale", "face", "cut", "top", "grip"].map((key) => Number(svg.dataset[key]));
    const group = svg.querySelector('[data-role="column"]');
    const room = (face - cut) / scale;
    const back = -Math.min(depth, room);
    function shape(points, fill) {
      const node = document.createElementNS(SVG, fill ? "polygon" : "polyline");
      node.setAttribute("points", points.map(([out, down]) => `${face + out * scale},${top + down * scale}`).join(" "));
      for (const pair of Object.entries({ fill: fill ?? "none", stroke: "#111", "stroke-width": fill ? 0.6 : 0.3 })) node.setAttribute(...pair);
      group.append(node);
    }
    const box = (x0, y0, x1, y1, fill) => shape([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], fill);
    function bar([x0, y0], [x1, y1], thickness) {
      if (x1 < back) [x1, y1] = [back, y0 + ((y1 - y0) * (back - x0)) / (x1 - x0)];
      const half = thickness / 2 / Math.hypot(x1 - x0, y1 - y0);
      const [dx, dy] = [(y0 - y1) * half, (x1 - x0) * half];
      shape([[x0 + dx, y0 + dy], [x1 + dx, y1 + dy], [x1 - dx, y1 - dy], [x0 - dx, y0 - dy]], PLATE);
    }
    const upper = -Math.min(offer.end ?? Infinity, entry.above + 10 / scale);
    const lower = entry.plate.height - entry.above + 10 / scale;
    const [near, far] = [-flange, flange - depth];
    group.replaceChildren();
    if (offer.webPlate) box(Math.max(back, -(depth + flat) / 2), upper, (flat - depth) / 2, lower, PALE);
    box(near, upper, 0, lower, STEEL);
    if (depth <= room) box(-depth, upper, far, lower, STEEL);
    shape([[0, upper], [back, upper], [back, lower], [0, lower]]);
    if (offer.top) bar([near, offer.top / 2], [far, offer.top / 2], offer.top);
    if (offer.bottom) bar([near, entry.depth - offer.bottom / 2], [far, entry.depth - offer.bottom / 2], offer.bottom);
    if (offer.cap && offer.end === -upper) box(back, upper - offer.cap, 0, upper, PLATE);
    const knee = [near - MORRIS_LEVEL, offer.level];
    const lines = {
      N: [[[near, entry.depth], [far, 0]]],
      K: [[[near, entry.depth], [far, entry.depth / 2]], [[near, 0], [far, entry.depth / 2]]],
      morris: [[[near, offer.level], knee], [knee, [far, entry.depth]]],
    };
    for (const line of lines[offer.shape] ?? []) bar(...line, offer.diagonal);
    svg.querySelector('[data-role="nuts"]').setAttribute("transform", `translate(${(grip - flange) * scale})`);
  }

  // In parts, so that on a phone the plate comes under the elevation.
  function views(entry, offer, column, legs) {
    const svg = document.importNode(new DOMParser().parseFromString(entry.drawing, "image/svg+xml").documentElement, true);
    for (const [part, leg] of Object.entries(legs)) svg.querySelector(`[data-role="${part}"]`).textContent = leg ? `z${leg}` : "butt";
    if (column) drawColumn(svg, entry, offer, column);
    const { width, height } = svg.viewBox.baseVal;
    const boxes = [[60, 0, SPLIT - 60, 310], [SPLIT, 0, width - SPLIT, 310], ...(height > 310 ? [[60, 310, width - 60, height - 310]] : [])];
    return boxes.map((box) => {
      const part = svg.cloneNode(true);
      for (const pair of Object.entries({ viewBox: box.join(" "), width: box[2], height: box[3] })) part.setAttribute(...pair);
      return part;
    });
  }

  // DXF R12, in millimetres from the bottom left corner, with the layers of tablegen's own files.
  function dxf({ width, height, hole, holes }, mark) {
    const corners = [[0, 0], [width, 0], [width, height], [0, height]];
    const pairs = [
      [0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1009", 9, "$INSUNITS", 70, 4, 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES"],
      [0, "POLYLINE", 8, "OUTLINE", 66, 1, 10, 0, 20, 0, 70, 1],
      ...corners.map(([x, y]) => [0, "VERTEX", 8, "OUTLINE", 10, x, 20, y]),
      [0, "SEQEND"],
      ...holes.map(([x, y]) => [0, "CIRCLE", 8, "HOLES", 10, x, 20, y, 40, hole / 2]),
      [0, "TEXT", 8, "MARK", 10, width / 2 + 5, 20, height / 4, 40, 10, 1, mark, 50, 90],
      [0, "ENDSEC", 0, "EOF"],
    ];
    return `${pairs.flat().join("\r\n")}\r\n`;
  }

  return { views, dxf };
})();
