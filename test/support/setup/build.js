// Builds before each run, so that no test can pass on a stale dist/.
import { x } from "tinyexec";
import { npmExecutable } from "../launchers/executables.js";

async function build() {
  const { exitCode, stdout, stderr } = await x("npm", ["run", "--silent", "build"]);
  if (exitCode !== 0) throw new Error(`The build failed:\n${stdout}${stderr}`);
}

export default async function setup(project) {
  // Each project of a run loads this file for itself, and one build serves them all.
  if (project.vitest.hasBuilt) return;
  project.vitest.hasBuilt = true;
  // Test files start side by side, and would race to install the runtimes.
  for (const runtime of ["bun", "workerd"]) npmExecutable(runtime);
  await build();
  project.onTestsRerun(build);
}
