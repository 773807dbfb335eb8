// `npm test`. The configs of the other test commands are in .config/tiers/.
import { defineConfig } from "vitest/config";
import { CONFORMANCE, onBuild, SMALL_CASES, tier } from "./.config/tiers/shared.js";

export default defineConfig(
  tier(
    [],
    [onBuild("conformance", { ...CONFORMANCE, setupFiles: [SMALL_CASES] }), onBuild("package")],
  ),
);
