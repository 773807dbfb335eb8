import type { Field } from "../field.js";
import type { Place } from "../pointer.js";
import { pointerOf } from "../pointer.js";

export class LazyField implements Field {
  readonly pointer: string;
  readonly isString: boolean;
  readonly mediaType: string | undefined;
  readonly event: string | undefined;
  readonly #makeBefore: (() => Record<string, unknown>) | undefined;

  constructor(
    place: Place,
    isString: boolean,
    makeBefore: (() => Record<string, unknown>) | undefined,
    mediaType: string | undefined,
    event: string | undefined,
  ) {
    this.pointer = pointerOf(place);
    this.isString = isString;
    this.mediaType = mediaType;
    this.event = event;
    this.#makeBefore = makeBefore;
  }

  get before(): Record<string, unknown> {
    return this.#makeBefore?.() ?? {};
  }
}
