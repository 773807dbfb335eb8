import { reportBrowser } from "./whole-suite.js";

reportBrowser("firefox");
