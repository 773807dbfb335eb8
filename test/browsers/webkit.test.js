import { reportBrowser } from "./whole-suite.js";

reportBrowser("webkit");
