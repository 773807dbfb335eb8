// Every file in test/ finds these packages through a link. A package.json in test/ itself would stop
// the tests from importing this package by its name.
import { rmSync } from "node:fs";
import { linkFolder } from "../launchers/folder.js";
import { installPackages, LIBRARIES } from "../launchers/packages.js";

export default function installLibraries() {
  const packages = installPackages("test/support/libraries");
  // After the checkout has moved, an old link leads nowhere.
  rmSync(LIBRARIES, { force: true });
  linkFolder(packages, LIBRARIES);
}
