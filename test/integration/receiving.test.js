import { reportReceiving } from "../runtimes/suites/receiving.js";

reportReceiving(2);
