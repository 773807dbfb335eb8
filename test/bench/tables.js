// Turns the results into Markdown, with a column for each runtime.

export const RUNTIME_NAMES = {
  "node-oldest": "Node 20",
  "node-current": "Node 26",
  bun: "Bun",
  deno: "Deno",
  workerd: "workerd",
  chromium: "Chromium",
  firefox: "Firefox",
  webkit: "WebKit",
};

const WORKS = ["encode to bytes", "encode to string", "decode from bytes", "decode from string"];
const NPM_STREAMS = ["base64-stream", "@hapi/b64", "libbase64"];
const DIRECTIONS = ["encode", "decode"];

/** A row is a label, a contest, a figure of that contest's results, and perhaps a target. */
const ratio = (name, other) => (results) => results[name].over[other];
const speed = (name) => (results) => (results[name].isWrong ? "wrong" : results[name].speed);
const overBestOf = (names) => (results) =>
  Math.min(
    ...names.filter((name) => !results[name].isWrong).map((name) => results.ours.over[name]),
  );

const workTarget = (work) => (runtime) => {
  if (runtime === "webkit" && work === "encode to bytes") return 2;
  return runtime === "node-oldest" && work.startsWith("decode") ? 0.8 : 0.85;
};

const TABLES = {
  "Speed at 64 KiB, in GB/s": WORKS.map((work) => [work, `${work}, 64 KiB`, speed("ours")]),
  "Times bare, at 64 KiB": [
    ...WORKS.map((work) => [work, `${work}, 64 KiB`, ratio("ours", "bare"), workTarget(work)]),
    ...["decode lines from bytes", "decode lines from string"].flatMap((contest) => [
      [contest, contest, ratio("ours", "bare"), 0.8],
      ["the same with `MIME`", contest, ratio("MIME", "bare"), 0.8],
    ]),
  ],
  "Times bare, at other chunk sizes": ["64 B", "4 KiB", "1 MiB"].flatMap((size) =>
    WORKS.map((work) => [`${work}, ${size}`, `${work}, ${size}`, ratio("ours", "bare")]),
  ),
  "Times an identity stream, at 64 B": WORKS.map((work) => [
    work,
    `${work}, 64 B`,
    ratio("ours", "identity"),
    0.7,
  ]),
  "Encoding with `MIME`, times our unwrapped speed": ["bytes", "string"].map((form) => [
    `to ${form}`,
    `encode lines to ${form}`,
    ratio("ours", "unwrapped"),
    0.7,
  ]),
  "Hostile text, times the portable engine on clean text": [
    ["a space after every symbol", "hostile text", ratio("spaced", "clean"), 0.5],
    ["padding after every group", "hostile text", ratio("padded", "clean"), 0.5],
  ],
  "Times the best npm stream": DIRECTIONS.flatMap((direction) => [
    [
      `${direction}, through \`Duplex.toWeb\``,
      `${direction} against npm`,
      overBestOf(NPM_STREAMS),
      1.5,
    ],
    [
      `${direction}, as a Node stream`,
      `${direction} against npm`,
      overBestOf(NPM_STREAMS.map((name) => `${name} (Node)`)),
    ],
  ]),
  "The npm streams, in GB/s": DIRECTIONS.flatMap((direction) =>
    ["ours", ...NPM_STREAMS.flatMap((name) => [name, `${name} (Node)`])].map((name) => [
      `${direction}: ${name}`,
      `${direction} against npm`,
      speed(name),
    ]),
  ),
  "One-shot calls, times the alternative": ["32 B", "1 MiB"].flatMap((size) =>
    DIRECTIONS.flatMap((direction) =>
      ["native", "base64-js", "@exodus/bytes"].map((other) => [
        `${direction} ${size}: ${other}`,
        `${direction}(), ${size}`,
        ratio("ours", other),
        size === "32 B" && other === "native" ? 0.5 : undefined,
      ]),
    ),
  ),
  "`simdEngine()`, times the default": [
    ["encode to bytes", "encode to bytes, 64 KiB", ratio("simd", "ours")],
    ["decode from bytes", "decode from bytes, 64 KiB", ratio("simd", "ours")],
    ["encode lines to bytes", "encode lines to bytes", ratio("simd", "ours")],
    ["decode lines from bytes", "decode lines from bytes", ratio("simd", "ours")],
  ],
  "`simdEngine()`, times `portableEngine()`, with no stream": DIRECTIONS.map((direction) => [
    `\`${direction}Into\``,
    `${direction}Into()`,
    ratio("simd", "portable"),
    3,
  ]),
  "JSON, times the plain stream": [
    ["`jsonBody`", "write JSON", ratio("jsonBody", "stream"), 0.85],
    ["`JsonFieldDecoderStream`", "read JSON", ratio("field", "stream"), 0.6],
    ["the same with `\\/`", "read JSON", ratio("field, escaped", "stream"), 0.25],
    ["`parseJson`", "read JSON", ratio("parseJson", "stream"), 0.6],
    ["the same with `\\/`", "read JSON", ratio("parseJson, escaped", "stream"), 0.25],
  ],
};

function cell(value, target) {
  if (typeof value === "string") return value;
  const text = value.toFixed(2);
  return Number(text) < target ? `**${text}**` : text;
}

function table(title, rows, results) {
  const runtimes = Object.keys(results).filter((runtime) =>
    rows.some(([, contest]) => results[runtime][contest]),
  );
  if (runtimes.length === 0) return "";
  const hasTargets = rows.some((row) => row[3]);
  const body = rows
    .filter(([, contest]) => results[runtimes[0]][contest])
    .map(([label, contest, figure, target]) => {
      const targetIn = typeof target === "function" ? target : () => target;
      const cells = runtimes.map((runtime) =>
        cell(figure(results[runtime][contest]), targetIn(runtime)),
      );
      return [label, ...(hasTargets ? [String(targetIn() ?? "")] : []), ...cells];
    });
  const head = [
    "",
    ...(hasTargets ? ["Target"] : []),
    ...runtimes.map((runtime) => RUNTIME_NAMES[runtime]),
  ];
  const widths = head.map((_, column) =>
    Math.max(4, ...[head, ...body].map((row) => row[column].length)),
  );
  const rule = widths.map((width, column) => "-".repeat(width - 1) + (column ? ":" : "-"));
  const pad = (text, column) => (column ? text.padStart(widths[column]) : text.padEnd(widths[0]));
  const lines = [head, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`);
  return `### ${title}\n\n${lines.join("\n")}\n\n`;
}

export const drawTables = (results) =>
  Object.entries(TABLES)
    .map(([title, rows]) => table(title, rows, results))
    .join("");
