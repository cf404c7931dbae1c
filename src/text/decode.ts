import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export function detectEncoding(bytes: Uint8Array): TextEncoding {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows as a zero in every other byte.
  if (first && second === 0 && third && fourth === 0) return 'utf-16le';
  if (first === 0 && second && third === 0 && fourth) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** Text as people save it: with or without a byte-order mark, in UTF-16 or a Western code page, with any line ends. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(detectEncoding(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

/** For an encoding as git's users name it, such as `latin-1`; `undefined` if it is not known. */
export function decoderFor(encoding = ''): TextDecoder | undefined {
  try {
    return new TextDecoder(encoding.replace(/^latin-/i, 'latin'));
  } catch {
    return undefined;
  }
}
