// Installs what `npm test` needs, before its test files start side by side.
import { chromiumExecutable, npmExecutable } from "./executables.js";

npmExecutable("workerd");
chromiumExecutable();
