// Makes the costly cases of the conformance suite small. See `sized` in its registry.js.
globalThis.CASE_SIZE = "small";
