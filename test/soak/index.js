// npm run soak -- [pattern of check names]
import { CHECKS as overHttp } from "./over-http.js";
import { CHECKS as streams } from "./streams.js";

const only = new RegExp(process.argv[2] ?? "");
const checks = Object.entries({ ...streams, ...overHttp }).filter(([name]) => only.test(name));
if (checks.length === 0) throw new Error(`No check matches ${only}`);

for (const [name, check] of checks) console.log(`${name}: ${await check()}`);
