/** What is known of a field when its content starts. It is the same for every split of the input. */
export interface Field {
  readonly pointer: string;
  /** `where` also sees values that are not strings, such as `false` for a missing file. */
  readonly isString: boolean;
  /**
   * What the nearest object around the field holds before it, with earlier matches as `""`. It is
   * made only when it is read.
   */
  readonly before: Record<string, unknown>;
  /** Of a `data:` prefix, as `DataUrlDecoderStream` gives it. */
  readonly mediaType: string | undefined;
  /** The event's name, if it came before the data. */
  readonly event: string | undefined;
}
