/** UTF-16 shows in a byte-order mark, or in the zero byte that each ASCII character has. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 1024);
  const mostlyZero = (parity: number): boolean =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length > sample.length / 4;
  return mostlyZero(1) ? "utf-16le" : mostlyZero(0) ? "utf-16be" : undefined;
}

/** Windows-1252 from 0x80 to 0x9f, which some releases of Node decode as control characters. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** One stray byte in a UTF-8 file must not garble all its other letters. */
function isMostlyBroken(text: string): boolean {
  let surplus = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) surplus += code === 0xfffd ? 1 : -1;
  }
  return surplus > 0;
}

/** The text of a file in UTF-8, UTF-16 or Latin-1 (as Windows extends it), without its mark. */
export function decodeSource(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  const utf8 = new TextDecoder("utf-8").decode(bytes);
  if (!isMostlyBroken(utf8)) return utf8;
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/^ï»¿/, "")
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_EXTRAS[control.charCodeAt(0) - 0x80]);
}
