import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { Findings } from './findings.js';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** ZIP (and so .xlsx and .ods), old Office files, PDF and gzip. */
const BINARY_FILE = /^(504b0304|d0cf11e0|255044462d|1f8b)/;

// What another code page looks like when it is read as Windows-1252: whole words of accents, or signs inside words.
const IMPLAUSIBLE =
  /\ufffd|[^\0-\x7f\u00a0…–—•]{5}|\p{Ll}[ŽŠƒˆ‰‚„†‡‹¤¦¨¬¯¶¸¼¾]\p{Ll}|\p{Ll}[Žˆ‚]|[ˆ‰]\p{Ll}/u;

export function isEncoding(name: unknown): boolean {
  return typeof name === 'string' && !/^(base64|hex|binary|_)/i.test(name) && iconv.encodingExists(name);
}

/** A byte-order mark decides first, then the encoding that the sender named, then the bytes. */
export function decodeText(bytes: Buffer, named: string | undefined, findings: Findings): string {
  const start = bytes.toString('hex', 0, 5);
  if (BINARY_FILE.test(start)) throw findings.refusal('notText');
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  // Many clients say UTF-8 whatever they send.
  const trusted = isEncoding(named) && !/^utf-?8$/i.test(named ?? '') ? named : undefined;
  const encoding = marked ?? trusted ?? guessUnicode(bytes);

  const text = iconv.decode(bytes, encoding ?? 'windows-1252');
  const isDamaged =
    encoding === undefined
      ? IMPLAUSIBLE.test(text) || isMostlyUtf8(bytes)
      : (encoding === 'utf-8' && !isUtf8(bytes)) || (encoding.startsWith('utf-16') && bytes.length % 2 === 1);
  if (isDamaged || /\p{Surrogate}/u.test(text)) throw findings.refusal('unknownEncoding');
  return text;
}

function guessUnicode(bytes: Buffer): string | undefined {
  // A header is mostly ASCII, which UTF-16 pads with a zero on one side.
  const sample = [...bytes.subarray(0, 200)];
  const [even = 0, odd = 0] = [0, 1].map(
    (side) => sample.filter((byte, index) => byte === 0 && index % 2 === side).length,
  );
  if (Math.abs(even - odd) > sample.length / 8) return odd > even ? 'utf-16le' : 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

// One bad byte must not turn every accent of a UTF-8 file into two wrong letters.
function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [character] of bytes.toString('utf8').matchAll(/[^\0-\x7f]/gu))
    balance += character === '\ufffd' ? -1 : 1;
  return balance >= 0;
}
