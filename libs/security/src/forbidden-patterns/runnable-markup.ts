import { decodeHTMLAttribute } from 'entities/decode';
import { RE2JS } from 're2js';

// RE2 never backtracks, which keeps these linear on text such as "<a<a<a…".
const anyOf = (...patterns: string[]) => RE2JS.compile(patterns.join('|'), RE2JS.CASE_INSENSITIVE);

const RUNNABLE_TAG = anyOf(
  String.raw`</?(?:script|iframe|object|embed)(?:[\s/>]|$)`,
  // An event handler. A ">" between quotes does not end the tag.
  String.raw`<[a-z](?:[^>]|"[^"]*"|'[^']*')*[\s/"']on[a-z]{3,}\s*=`,
);

const SCHEME = '(?:java|vb)script:';
const RUNNABLE_URL = anyOf(
  // Prose puts a space after the colon: "JavaScript: the course".
  String.raw`\b${SCHEME}\S`,
  // With a space it is still a URL as an attribute or a Markdown link.
  String.raw`(?:=|\]\()[\x00-\x20]*["']?[\x00-\x20]*${SCHEME}`,
);

/** Spares nearly every text the rest: the scheme's last letter, and its colon. */
const SCHEME_END = /t[\t\n\r]*:/i;

// The keywords that a name may follow or precede. Any other two words in a row are a syntax error.
const KEYWORDS = new Set(
  'async await class const debugger delete do function import in instanceof let new return throw typeof using var void yield'.split(
    ' ',
  ),
);

/** The `markup` policy: whether a browser could run something in this text. */
export function containsRunnableMarkup(text: string): boolean {
  const mayHoldTag = text.includes('<');
  if (mayHoldTag && RUNNABLE_TAG.test(text)) return true;

  // Browsers decode entities inside an attribute, and drop tabs and line ends inside a URL.
  const decoded = mayHoldTag ? decodeHTMLAttribute(text) : text;
  if (!SCHEME_END.test(decoded)) return false;
  const url = decoded.replace(/:[\t\n\r]/g, ': ').replace(/[\t\n\r]/g, '');
  if (!/script:/i.test(url)) return false;
  return RUNNABLE_URL.test(url) || RUNNABLE_URL.test(decoded) || isScriptUrlAsAWhole(url);
}

/** "javascript: alert(1)" would run as a link's address, where "JavaScript: the course (part 2)" would not. */
function isScriptUrlAsAWhole(text: string): boolean {
  // A URL parser skips spaces and control characters at the start.
  const code = /^[\0- ]*(?:java|vb)script:(.*)/is.exec(text)?.[1]?.trim() ?? '';
  const canCallOrAssign = /[(`=]|%[\da-f]{2}/i.test(code);
  const firstWords = /^(\p{L}+) +(\p{L}+)/u.exec(code)?.slice(1);
  return canCallOrAssign && (firstWords?.some((word) => KEYWORDS.has(word)) ?? true);
}
