import { reportServerRuntime } from "./suites/server-runtime.js";

reportServerRuntime("deno");
