import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** What these imports add to a bundle, minified. */
export async function bundleOf(names, subpath = "", resolveDir = process.cwd()) {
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
  return outputFiles[0].text;
}

export const bundleSize = async (...imports) =>
  gzipSync(await bundleOf(...imports), { level: 9 }).length;
