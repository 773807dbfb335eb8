import { JsonSequenceDecoderStream, parseJsonSequence } from "base64-web-streams/json";
import { assert } from "chai";
import { rejectionOf } from "../../support/checks.js";
import { everySplit } from "../../support/data.js";
import { earlyErrorsNeedNoClose } from "../../support/properties/open-input.js";
import { collect, leftOpen, repeat, streamOfChunks, through } from "../../support/streams.js";
import { test, testProperty } from "../registry.js";

testProperty("every reader reports an early error with no close", earlyErrorsNeedNoClose, 1200);

test("an error line at the start of events fails an input that is left open", async () => {
  for (const opening of ["error: ", "error:", "Error: "]) {
    for (const chunks of everySplit(`${opening}{"message":"quota"}\n\n`)) {
      // A pipe reads a little ahead.
      const input = () => leftOpen([...chunks, ...repeat("", 4)]);
      const readings = [
        () => through(input(), new JsonSequenceDecoderStream("/a")),
        () => collect(parseJsonSequence(streamOfChunks(input()), {})),
      ];
      for (const read of readings) {
        const { code, cause } = await rejectionOf(read());
        assert.deepEqual([code, cause], ["REMOTE_ERROR", { message: "quota" }]);
      }
    }
  }
});
