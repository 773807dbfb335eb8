// Prints the base64 of whatever a URL serves, as it arrives.
//
//   node examples/fetch-and-pipe.js <url>
import { pipeline } from "node:stream/promises";
import { Base64EncoderStream, streamOf } from "base64-web-streams";

const response = await fetch(process.argv[2]);
if (!response.ok) throw new Error(`The server answered ${response.status}`);

await pipeline(streamOf(response.body).pipeThrough(new Base64EncoderStream()), process.stdout);
