import { reportCollecting } from "../runtimes/suites/collecting.js";

// In this version, a timer that is left pending hangs a Durable Object.
reportCollecting("workerd-2026-08");
