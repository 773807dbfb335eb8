import { reportReceiving } from "./suites/receiving.js";

reportReceiving(2);
