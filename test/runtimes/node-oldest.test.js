import { reportServerRuntime } from "./suites/server-runtime.js";

reportServerRuntime("node-oldest");
