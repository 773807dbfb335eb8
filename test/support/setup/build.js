// Builds before each run, so that no test can pass on a stale dist/.
import { x } from "tinyexec";

async function build() {
  const { exitCode, stdout, stderr } = await x("npm", ["run", "--silent", "build"]);
  if (exitCode !== 0) throw new Error(`The build failed:\n${stdout}${stderr}`);
}

export default async function setup(project) {
  await build();
  project.onTestsRerun(build);
}
