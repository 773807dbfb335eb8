import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { LIBRARIES } from "./launchers/packages.js";

export const TYPE_ENVIRONMENTS = {
  dom: { lib: ["es2022", "dom"], types: [] },
  node: { lib: ["es2022"], types: ["node"] },
  both: { lib: ["es2022", "dom"], types: ["node"] },
  workers: { lib: ["es2022"], types: ["@cloudflare/workers-types"] },
};

/** Returns what `tsc` has to say about the files. The package's declarations are checked too. */
export async function typeCheck(folder, files, environment, settings = {}) {
  const { compiler = resolve("node_modules/typescript"), ...overrides } = settings;
  const compilerOptions = {
    ...TYPE_ENVIRONMENTS[environment],
    typeRoots: [resolve("node_modules/@types"), resolve(LIBRARIES)],
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: "declarations",
    target: "es2022",
    module: "nodenext",
    moduleDetection: "force",
    ...overrides,
  };
  const project = join(folder, `tsconfig.${environment}.json`);
  writeFileSync(project, JSON.stringify({ compilerOptions, files }));
  return promisify(execFile)("node", [join(compiler, "bin/tsc"), "--project", project]).then(
    ({ stdout }) => stdout,
    (error) => error.stdout || error.message,
  );
}
