/** Reads the setting `MAX_FILE_BYTES`. As base64, the default fits in Cloudflare's 100 MB. */
export function fileLimit(setting = 70_000_000) {
  const limit = Number(setting);
  if (Number.isSafeInteger(limit) && limit > 0) return limit;
  throw new Error(`MAX_FILE_BYTES must be a number of bytes, such as 70000000, not "${setting}"`);
}
