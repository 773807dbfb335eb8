// The layers of src/, for dependency-cruiser. A folder may import only from the rows below its own.
const LAYERS = [
  ["json/sending"],
  ["json/writing"],
  ["json/receiving"],
  ["json/reading"],
  ["json/events"],
  ["json/matching"],
  ["json/syntax"],
  ["json"],
  ["pem", "data-url"],
  ["streams"],
  ["sources"],
  ["functions"],
  ["codec/encoding", "codec/decoding"],
  ["codec"],
  ["engines", "engines/assembly"],
  ["chunks"],
  ["platform"],
  ["utils"],
];

/** The files directly in these folders, and not those in their subfolders. */
const filesIn = (folders) => `^src/(${folders.join("|")})/[^/]+$`;

const pointsDown = LAYERS.flatMap((row, index) =>
  row.map((folder) => ({
    name: `${folder}-imports-only-lower-layers`,
    severity: "error",
    from: { path: filesIn([folder]) },
    to: { pathNot: filesIn([folder, ...LAYERS.slice(index + 1).flat()]) },
  })),
);

export default {
  forbidden: [
    ...pointsDown,
    {
      name: "every-folder-has-a-layer",
      severity: "error",
      from: {},
      to: { pathNot: filesIn(LAYERS.flat()) },
    },
    {
      name: "sending-and-writing-bring-no-reader",
      severity: "error",
      from: { path: "^src/json/(sending|writing)/" },
      to: { path: "^src/json/(receiving|reading|events|matching|syntax)/" },
    },
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
  ],
  // TypeScript 7 has no parser that a tool can call. This one sees imports of types too.
  options: { parser: "swc", tsPreCompilationDeps: true },
};
