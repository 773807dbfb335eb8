// Old Firefox ends the stream of a Blob or a response while bytes are still queued in it. If a BYOB
// reader takes 20 KB of a 1 MB chunk and then pauses, the rest is lost with no error. A default
// reader takes each chunk whole.
//
// Needed in: Firefox 102. Firefox 110 is right, and the versions between have not been run.
// If that changes: it cannot, as those versions are finished.
// Noticed by: "a slow reader gets all of a large Blob" in `npm run test:older`

export function losesBytesWithByobReader(): boolean {
  return /Firefox\/10\d\./.test(globalThis.navigator?.userAgent);
}
