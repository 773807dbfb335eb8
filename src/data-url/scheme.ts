export const SCHEME = "data:";

/** Whether a text that starts with this character code may start with the scheme. */
export function mayStartScheme(code: number): boolean {
  // Setting this bit makes a letter lower case.
  return (code | 0x20) === SCHEME.charCodeAt(0);
}

/** How a text starts, in any letter case. `"partial"` means that it is too short to tell. */
export function matchScheme(text: string): "whole" | "partial" | "none" {
  // Most base64 ends here, which saves making two strings.
  if (text !== "" && !mayStartScheme(text.charCodeAt(0))) return "none";
  const start = text.slice(0, SCHEME.length).toLowerCase();
  if (start === SCHEME) return "whole";
  return SCHEME.startsWith(start) ? "partial" : "none";
}
