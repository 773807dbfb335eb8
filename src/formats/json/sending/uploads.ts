import { encodeUtf8 } from "../../../chunks/utf8.js";
import { checkOptions } from "../../../codec/options.js";
import type { Source } from "../../../streams/sources/source.js";
import { Base64Field, base64Field } from "../writing/base64-field.js";
import { Content } from "../writing/content.js";
import type { Part } from "../writing/serialize.js";
import { checkSendOptions, isRequest, type SendOptions, type Target } from "./attempt.js";
import { send } from "./send.js";

/** A placeholder has 73 letters and digits, so that even a decoder which skips the rest ends on a lone one. */
const OPENING = "(placeholder for a file: send it with uploads.fetch ";
const PLACEHOLDER = /(\(placeholder for a file: send it with uploads\.fetch [\da-f]{32}\))/;

/** JSON, or the type that a `Request` gives a string. Any other body may be too large to look into. */
const TYPE_TO_SEARCH = /json|^text\/plain;charset=utf-8$/i;

/**
 * Sends files of any size through a client that wants base64 strings. The client gets a placeholder
 * for each, and this `fetch`, which streams the file in its place. An instance keeps its sources as
 * long as it lives, so make one for a request or a conversation.
 *
 * @example
 * ```ts
 * import { Uploads } from "base64-web-streams/json";
 *
 * const uploads = new Uploads();
 * const body = JSON.stringify({ content: uploads.add(new Blob(["kiwi"])) });
 * const response = await uploads.fetch(url, { method: "POST", body }); // {"content":"a2l3aQ=="}
 * response.ok; // => true
 * ```
 */
export class Uploads {
  readonly #options: SendOptions;
  readonly #fields = new Map<string, Base64Field>();

  /** Sends a request with each placeholder in its body as base64. One with none passes through. */
  readonly fetch: typeof fetch = async (target: Target, init?: RequestInit): Promise<Response> => {
    const type = new Headers(init?.headers ?? (isRequest(target) ? target.headers : {})).get(
      "Content-Type",
    );
    const parts = this.#partsOf(await textOf(target, init, type ?? ""));
    const { fetch = globalThis.fetch } = this.#options;
    if (!parts) return fetch(target, init);
    if (type?.includes("x-www-form-urlencoded")) {
      throw new TypeError(
        'A placeholder cannot stand in a form, where "+" would be read as a space',
      );
    }
    return send(new Content(parts), target, init ?? {}, this.#options);
  };

  constructor(options: SendOptions = {}) {
    checkOptions(options);
    this.#options = checkSendOptions(options);
  }

  /** Returns a placeholder, to stand wherever a client wants the source's base64. */
  add(source: Source | Base64Field): string {
    const random = crypto.getRandomValues(new Uint8Array(16));
    const digits = Array.from(random, (byte) => byte.toString(16).padStart(2, "0")).join("");
    const placeholder = `${OPENING}${digits})`;
    this.#fields.set(placeholder, source instanceof Base64Field ? source : base64Field(source));
    return placeholder;
  }

  /** `undefined` if the text holds none of this instance's placeholders. */
  #partsOf(text: string): Part[] | undefined {
    const pieces = text.split(PLACEHOLDER);
    if (!pieces.some((piece) => this.#fields.has(piece))) return undefined;
    return pieces.flatMap((piece: string): Part[] => {
      const field = this.#fields.get(piece);
      return field
        ? [encodeUtf8(JSON.stringify(field.prefix).slice(1, -1)), field]
        : [encodeUtf8(piece)];
    });
  }
}

/** The body, if it is one that may hold placeholders. */
function textOf(
  target: Target,
  init: RequestInit | undefined,
  type: string,
): Promise<string> | string {
  const body = init?.body;
  if (body !== undefined && body !== null) return typeof body === "string" ? body : "";
  return isRequest(target) && TYPE_TO_SEARCH.test(type) ? target.clone().text() : "";
}
