/** Until an error's `stack` is read, V8 keeps every caller alive, and with them the input. */
export function releaseCallers<Failure extends Error>(error: Failure): Failure {
  void error.stack;
  return error;
}
