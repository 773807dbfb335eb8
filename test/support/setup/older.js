import { condaExecutable, npmExecutable } from "../launchers/executables.js";
import { OLDER_BROWSERS, OLDER_SERVERS } from "../launchers/versions.js";

export default function installOlderVersions() {
  for (const runtime of OLDER_SERVERS) npmExecutable(runtime);
  for (const runtime of Object.keys(OLDER_BROWSERS)) condaExecutable(runtime);
}
