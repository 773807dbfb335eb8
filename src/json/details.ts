// Several faults share one error code: five limits give `LIMIT_EXCEEDED`, for example. `receiveJson`
// must tell the sender which one it was. The details are kept apart, so that they are no public API.

import type { JsonError } from "./error.js";

export type Detail =
  | { readonly kind: "empty" | "cut off" | "not UTF-8" }
  | {
      readonly kind: "nesting" | "document" | "field" | "field text" | "fields";
      readonly limit: number;
    }
  | { readonly kind: "missing"; readonly names: string };

const details: WeakMap<Error, Detail> = /* @__PURE__ */ new WeakMap();

export function detailed(detail: Detail, error: JsonError): JsonError {
  details.set(error, detail);
  return error;
}

export function detailOf(error: Error): Detail | undefined {
  return details.get(error);
}
