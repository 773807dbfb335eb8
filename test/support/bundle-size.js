import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** The bytes that these imports add to a bundle, minified and gzipped. */
export async function bundleSize(names, subpath = "", resolveDir = process.cwd()) {
  const stdin = {
    contents: `export { ${names} } from "base64-web-streams${subpath}";`,
    resolveDir,
  };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
