// The sky plot and the signal bars, from a SKY report. A constellation has a colour and a letter;
// a satellite is solid when used, outlined when only heard, and dashed when not heard.

import { html, svg } from "./dom.js";

// By gnssid, with RINEX's letters.
const CONSTELLATIONS = {
  0: ["G", "GPS"], 1: ["S", "SBAS"], 2: ["E", "Galileo"], 3: ["C", "BeiDou"], 5: ["J", "QZSS"],
  6: ["R", "GLONASS"], 7: ["I", "NavIC"],
};
const HORIZON = 132;
const FULL_BAR_DBHZ = 55;
const GOOD_DBHZ = 35;

const letter = ({ gnssid }) => CONSTELLATIONS[gnssid][0];
const isHeard = (satellite) => satellite.ss > 0;

/** RINEX drops the hundred from an SBAS number. */
const label = (satellite) => letter(satellite) + satellite.svid % 100;

/** SBP says how many satellites are in the fix, but not which. */
const hidesUse = (sky) => sky.uSat > 0 && !sky.satellites.some(({ used }) => used);

function classes(satellite, sky) {
  const isSolid = satellite.used || (hidesUse(sky) && isHeard(satellite));
  return `gnss-${letter(satellite)} ${isSolid ? "solid" : isHeard(satellite) ? "hollow" : "faint"}`;
}

function marker(satellite, sky) {
  const radius = HORIZON * (1 - Math.max(satellite.el, 0) / 90);
  const angle = satellite.az * Math.PI / 180;
  const [x, y] = [radius * Math.sin(angle), -radius * Math.cos(angle)];
  return svg("g", {
    class: `satellite ${classes(satellite, sky)}`,
    transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})`,
  },
  svg("title", {}, `${label(satellite)}: elevation ${satellite.el}°, azimuth ${satellite.az}°`),
  svg("circle", { r: 11.5 }), svg("text", {}, label(satellite)));
}

function grid() {
  const edge = HORIZON + 11;
  return svg("g", { class: "grid" },
    svg("circle", { class: "ground", r: HORIZON }),
    [1, 2].map((third) => svg("circle", { r: HORIZON * third / 3 })),
    svg("path", { d: `M${-HORIZON} 0H${HORIZON}M0 ${-HORIZON}V${HORIZON}` }),
    [["N", 0, -edge], ["E", edge, 0], ["S", 0, edge], ["W", -edge, 0]]
      .map(([name, x, y]) => svg("text", { x, y }, name)));
}

function legend(entries) {
  return html("ul", { class: "legend" }, entries.map(([style, mark, name]) =>
    html("li", {}, html("span", { class: `key ${style}` }, mark), name)));
}

export function skyPlot(sky) {
  const placed = sky.satellites.filter((satellite) => "az" in satellite && "el" in satellite);
  const onTop = (satellite) => satellite.used + isHeard(satellite);
  const present = [...new Set(sky.satellites.map(({ gnssid }) => gnssid))];
  const unplaced = sky.satellites.length - placed.length;
  return html("figure", { class: "sky" },
    html("figcaption", {}, "Sky",
      unplaced > 0 && html("span", {}, `${unplaced} more with no direction`)),
    svg("svg", { viewBox: "-150 -150 300 300", role: "img", "aria-label": "Satellites overhead" },
      grid(), placed.sort((a, b) => onTop(a) - onTop(b)).map((each) => marker(each, sky))),
    legend(present.map((id) => CONSTELLATIONS[id])
      .map(([mark, name]) => [`gnss-${mark} solid`, mark, name])));
}

function bar(satellite, sky) {
  const height = Math.round(Math.min(satellite.ss / FULL_BAR_DBHZ, 1) * 100);
  const good = `${Math.round(100 - GOOD_DBHZ / FULL_BAR_DBHZ * 100)}%`;
  const top = `${100 - height}%`;
  return html("li", { class: classes(satellite, sky) },
    svg("svg", {},
      svg("line", { x2: "100%", y1: good, y2: good }),
      svg("rect", { x: "18%", width: "64%", y: top, height: `${height}%`, rx: 2 }),
      svg("text", { x: "50%", y: top, dy: -8 }, satellite.ss.toFixed(0))),
    html("span", { class: "name" }, label(satellite)));
}

export function signalBars(sky) {
  const heard = sky.satellites.filter(isHeard);
  const keys = hidesUse(sky)
    ? [["solid", "", "heard; which are used is not reported"]]
    : [["solid", "", "used"], ["hollow", "", "heard"]];
  return html("figure", { class: "signals" },
    html("figcaption", {}, "Signal", html("span", {}, `dB-Hz; good from the line at ${GOOD_DBHZ}`)),
    heard.length > 0 ? html("ul", { class: "bars" }, heard.map((each) => bar(each, sky)))
      : html("p", { class: "empty" }, "No satellite is heard."),
    legend([...keys, ["faint", "", "not heard"]]));
}
