// Each refusal, in words for the sender. None names our options or classes, or quotes the payload.

import { Base64Error, type Base64ErrorCode } from "../../codec/error.js";
import { type Detail, detailOf } from "../details.js";
import { JsonError } from "../error.js";
import { quotePointer } from "../pointer.js";
import { ReceiveError } from "./error.js";
import type { Incoming } from "./request.js";

/** A page on another site can post a form's types with a visitor's cookies, but not these. */
const JSON_TYPE = /^\s*application\/([\w!#$&^.+-]+\+)?json\s*(;|$)/i;

const USUAL_FAULTS = "JSON allows no trailing comma, no comment and no text around it";

const BASE64_FAULTS: Partial<Record<Base64ErrorCode, string>> = {
  INVALID_CHARACTER: "it has an invalid character",
  INVALID_PADDING: 'its "=" padding is wrong',
  TRUNCATED_INPUT: "one character is left over",
  NONZERO_TRAILING_BITS: "unused bits are set",
  INVALID_ENVELOPE: "it has a PEM line, or a wrong data URL header,",
};

function overMaxBytes(limit: number): string {
  return `The request's body exceeds the limit of ${limit} bytes`;
}

export function checkHeaders({ header }: Incoming, maxBytes: number): void {
  if (!JSON_TYPE.test(header("content-type"))) {
    throw new ReceiveError(415, "Send JSON, with Content-Type: application/json");
  }
  if (!/^\s*(identity)?\s*$/i.test(header("content-encoding"))) {
    throw new ReceiveError(415, "Send the body uncompressed, with no Content-Encoding");
  }
  if (Number(header("content-length")) > maxBytes) {
    throw new ReceiveError(413, overMaxBytes(maxBytes));
  }
}

/** For a body that exceeded `maxBytes`, or failed. A framework's own limit may give it a status. */
export function refusalOfSource(cause: unknown): ReceiveError {
  if (cause instanceof Base64Error && cause.code === "LIMIT_EXCEEDED") {
    return new ReceiveError(413, overMaxBytes(cause.offset), { cause });
  }
  const { status } = Object(cause) as { status?: unknown };
  const isOwn = typeof status === "number" && /^4\d\d$/.test(String(status));
  const problem = status === 413 ? "is too large for this server" : "could not be read to its end";
  return new ReceiveError(isOwn ? status : 400, `The request's body ${problem}`, { cause });
}

/** For an error of the reader. Any other error is returned as it is. */
export function refusalOfInput(cause: unknown): unknown {
  if (!(cause instanceof JsonError || cause instanceof Base64Error)) return cause;
  const { code, pointer } = cause;
  const status = code === "LIMIT_EXCEEDED" ? 413 : 400;
  return new ReceiveError(status, messageFor(cause), { cause, pointer });
}

function messageFor(error: JsonError | Base64Error): string {
  const { code, offset, pointer } = error;
  const field = `The field ${quotePointer(pointer ?? "")}`;
  const detail = detailOf(error);
  if (detail) return messageForDetail(detail, field, offset);
  if (pointer === undefined)
    return `The body is not valid JSON at offset ${offset}. ${USUAL_FAULTS}`;
  if (code === "NOT_A_STRING") return `${field} must be a base64 string`;
  if (code === "DUPLICATE_FIELD") return `${field} has a second value`;
  const fault = BASE64_FAULTS[code as Base64ErrorCode];
  return `${field} is not valid base64: ${fault} at offset ${offset} of the body`;
}

function messageForDetail(detail: Detail, field: string, offset: number): string {
  switch (detail.kind) {
    case "empty":
      return "The body is empty. Send a JSON document";
    case "cut off":
      return `The JSON is cut off at offset ${offset}`;
    case "not UTF-8":
      return `The body is not valid UTF-8 at offset ${offset}`;
    case "missing":
      return `The JSON lacks a base64 string at ${detail.names}`;
    case "nesting":
      return `The JSON exceeds the limit of ${detail.limit} levels of nesting`;
    case "document":
      return `The JSON, without its files, exceeds the limit of ${detail.limit} bytes`;
    case "fields":
      return `The JSON exceeds the limit of ${detail.limit} files`;
    case "field":
      return `${field} holds a file that exceeds the limit of ${detail.limit} bytes`;
    case "field text":
      return `${field} has too much whitespace or other text for a file of at most ${detail.limit} bytes`;
  }
}
