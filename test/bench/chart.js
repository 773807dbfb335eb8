import { RUNTIME_NAMES } from "./tables.js";

const SERIES = [
  { name: "bare", label: "bare primitive", colour: "#9aa0a6" },
  { name: "ours", label: "default engine", colour: "#0b5cad" },
  { name: "simd", label: "simdEngine()", colour: "#e08a00" },
];
const PANELS = [
  { title: "Encode, bytes to bytes", contest: "encode to bytes, 64 KiB", left: 90 },
  { title: "Decode, bytes to bytes", contest: "decode from bytes, 64 KiB", left: 450 },
];
const [TOP, ROW, BAR, LONGEST_BAR] = [66, 48, 13, 290];

const text = (x, y, content, attributes = "") =>
  `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
const box = (x, y, width, height, colour) =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${colour}"/>`;

/** A bar chart in SVG of the speeds at 64 KiB. */
export function drawChart(results) {
  const runtimes = Object.keys(results);
  const bars = runtimes.flatMap((runtime, row) =>
    PANELS.flatMap(({ contest, left }) =>
      SERIES.map(({ name, colour }, index) => {
        const { speed } = results[runtime][contest][name];
        return { left, top: TOP + row * ROW + index * BAR, speed, colour };
      }),
    ),
  );
  const scale = LONGEST_BAR / Math.max(...bars.map(({ speed }) => speed));
  const height = TOP + runtimes.length * ROW;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 800 ${height}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    "<title>Stream speed in GB/s, with 64 KiB chunks</title>",
    box(0, 0, 800, height, "#fff"),
    ...SERIES.map(
      ({ label, colour }, index) =>
        box(90 + index * 140, 11, 12, 12, colour) + text(108 + index * 140, 22, label),
    ),
    text(780, 22, "GB/s, 64 KiB chunks", 'text-anchor="end"'),
    ...PANELS.map(({ title, left }) => text(left, 54, title, 'font-weight="bold"')),
    ...runtimes.map((runtime, row) =>
      text(80, TOP + row * ROW + 24, RUNTIME_NAMES[runtime], 'text-anchor="end"'),
    ),
    ...bars.map(({ left, top, speed, colour }) => {
      const width = Math.round(speed * scale);
      return (
        box(left, top, width, BAR - 1, colour) +
        text(left + width + 4, top + 10, speed.toFixed(2), 'font-size="11"')
      );
    }),
    "</svg>\n",
  ].join("\n");
}
