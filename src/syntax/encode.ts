import { decodeSource } from "./decode.js";

type Encoder = (text: string) => Uint8Array;

const utf8: Encoder = (text) => new TextEncoder().encode(text);

function utf16(littleEndian: boolean): Encoder {
  return (text) => {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++)
      view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
    return new Uint8Array(view.buffer);
  };
}

/** With a byte for each character, the file itself is the table. */
function singleBytes(bytes: Uint8Array, sample: string): Encoder {
  const table = new Map(sample.split("").map((character, at) => [character, bytes[at]]));
  return (text) => Uint8Array.from(text, (it) => table.get(it) ?? it.charCodeAt(0));
}

/**
 * Writes text as these bytes were written, given no characters but theirs and ASCII. Nothing if
 * decoding them loses something.
 */
export function encoderOf(bytes: Uint8Array): Encoder | undefined {
  const text = decodeSource(bytes);
  const candidates = [utf8, utf16(true), utf16(false)].flatMap((encode): Encoder[] => [
    encode,
    (unmarked) => encode(`\ufeff${unmarked}`),
  ]);
  return [...candidates, singleBytes(bytes, text)].find((encode) => {
    const again = encode(text);
    return again.length === bytes.length && again.every((byte, at) => byte === bytes[at]);
  });
}
