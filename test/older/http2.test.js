import { reportHttp2 } from "../runtimes/suites/http2.js";

reportHttp2(["node-22", "node-24"]);
