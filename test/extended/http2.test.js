import { reportHttp2 } from "../runtimes/suites/http2.js";

reportHttp2(["node-oldest", "node-current"]);
