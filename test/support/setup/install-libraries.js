// For the commands that do not run in vitest.
import installLibraries from "./libraries.js";

installLibraries();
