// Makes a program print its peak memory in MiB, as its last line.
import { ownPeakMemory } from "./scale.js";

process.on("exit", () => console.log(String(ownPeakMemory())));
