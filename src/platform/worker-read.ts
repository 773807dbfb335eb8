// workerd charges CPU time for every read, and a body from a network arrives in small pieces. Its
// `readAtLeast` waits for more. We never use the standard's `read(view, { min })`: if a byte source
// closes without answering its request, Node, Bun and Deno never give us the partly filled buffer.
//
// Needed in: workerd 2025-06-04 to 2026-12-11.
// If that changes: without the method, `bulk` does nothing. If such a read no longer ends at a
// close, it waits forever. We never end it ourselves, so a short body cannot pass for a whole one.
// Noticed by: test/conformance/sources/bulk.js, test/runtimes/suites/bulk.js and `npm run bench`

import { hasMethod } from "../utils/shapes.js";

export interface WorkerReader {
  readAtLeast<View extends Uint8Array>(
    minimum: number,
    view: View,
  ): Promise<ReadableStreamReadResult<View>>;
}

export function canReadAtLeast<Reader>(reader: Reader): reader is Reader & WorkerReader {
  return hasMethod(reader, "readAtLeast");
}
