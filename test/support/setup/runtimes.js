import { npmExecutable } from "../launchers/executables.js";

export default function installRuntimes() {
  for (const runtime of ["bun", "workerd"]) npmExecutable(runtime);
}
