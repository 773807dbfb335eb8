// Until an error's `stack` is read, V8 keeps every caller alive, and with them the input.
//
// Needed in: Node 20 to 26, and the other V8 runtimes.
// If that changes: reading it is redundant.
// Noticed by: "nothing that the caller gets keeps its input alive" in
// test/runtimes/node-internals.test.js

export function releaseStackFrames<Failure extends Error>(error: Failure): Failure {
  void error.stack;
  return error;
}
