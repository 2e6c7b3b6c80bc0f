// The recent track, north up. The page gathers it while it is open; the gateway keeps none.

import { html, svg } from "./dom.js";
import { distance, duration } from "./format.js";

const KEPT_MS = 10 * 60 * 1000;
const GAP_MS = 3500; // no line is drawn across a longer time without a position
const METRES_PER_DEGREE = 111195;
const SMALLEST_SPAN_M = 0.1;
const SPAN = 220; // of the drawing's 300 units
const LONGEST_SCALE = 110;

export function extendTrack(track, fix, nowMs) {
  const kept = track.filter(({ ms }) => nowMs - ms < KEPT_MS);
  return fix?.mode >= 2 ? [...kept, { lat: fix.lat, lon: fix.lon, eph: fix.eph, ms: nowMs }] : kept;
}

/** Metres east and north of the latest point, the short way round at the date line. */
function project(track) {
  const last = track.at(-1);
  const eastPerDegree = METRES_PER_DEGREE * Math.cos(last.lat * Math.PI / 180);
  return track.map(({ lat, lon }) => [
    ((lon - last.lon + 540) % 360 - 180) * eastPerDegree, (lat - last.lat) * METRES_PER_DEGREE]);
}

/** The largest of 1, 2 or 5 times a power of ten that is within the limit. */
function roundBelow(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((step) => step * power <= limit) ?? 1);
}

function scaleBar(unitsPerMetre) {
  const metres = roundBelow(LONGEST_SCALE / unitsPerMetre);
  return svg("g", { class: "scale" },
    svg("path", { d: `M-138 133v5h${(metres * unitsPerMetre).toFixed(1)}v-5` }),
    svg("text", { x: -138, y: 124 }, distance(metres)));
}

export function trackPlot(track, isCurrent) {
  const points = project(track);
  const [east, north] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return { middle: (least + most) / 2, span: most - least };
  });
  // No closer than the fix is accurate, or a parked receiver's jitter would look like a journey.
  const closest = Math.max(2 * (track.at(-1).eph ?? 5), SMALLEST_SPAN_M);
  const unitsPerMetre = SPAN / Math.max(east.span, north.span, closest);
  const drawn = points.map(([x, y]) => [x - east.middle, north.middle - y]
    .map((metres) => (metres * unitsPerMetre).toFixed(1)));
  const line = drawn.map(([x, y], index) => {
    const continues = index > 0 && track[index].ms - track[index - 1].ms < GAP_MS;
    return continues ? `L${x} ${y}` : `M${x} ${y}h0`;
  });
  const [cx, cy] = drawn.at(-1);
  const seconds = (track.at(-1).ms - track[0].ms) / 1000;
  return html("figure", { class: "track" },
    html("figcaption", {}, "Track",
      html("span", {}, isCurrent ? `last ${duration(seconds)}` : "until the fix was lost")),
    svg("svg", { viewBox: "-150 -150 300 300", role: "img", "aria-label": "The recent track" },
      svg("rect", { class: "ground", x: -149, y: -149, width: 298, height: 298, rx: 8 }),
      svg("path", { class: "line", d: line.join("") }),
      svg("circle", { class: isCurrent ? "here" : "here old", cx, cy, r: 6 }),
      svg("text", { x: 128, y: -132 }, "N ↑"),
      scaleBar(unitsPerMetre)));
}
