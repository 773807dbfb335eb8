import { reportBulk } from "../runtimes/suites/bulk.js";

for (const runtime of ["workerd-2025", "workerd-2026-08"]) reportBulk(runtime);
