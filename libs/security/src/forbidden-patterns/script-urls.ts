import { decodeHTMLAttribute } from 'entities/decode';
import { isProse } from './prose.js';

/** A cheap test for the "t:" that ends both schemes. Most texts fail it, and so skip the slower checks. */
const SCHEME_END = /t[\t\n\r]*:/i;
const ENTITY = /&(?:#|\w+;)/;

// A URL parser drops tabs and line ends wherever they are (URL Standard §4.4).
const DROPPED = /[\t\n\r]/g;
const spelled = (word: string) => Array.from(word, (letter) => `${letter}${DROPPED.source}*`).join('');
const SCHEME = new RegExp(String.raw`\b(${spelled('java')}|${spelled('vb')})${spelled('script')}:`, 'i');

/** The scheme alone between quotes, as in: Block "javascript:" links. */
const QUOTED_SCHEME = /(["'`])(?:java|vb)script:\1(?=[.,)]?(?: |$))/gi;

/** Code needs one of these to do harm: a call, an assignment, or an escape that could hide either. */
const OPERATION = /[(`=\\]|%[\da-f]{2}/i;
/** A browser shows a URL's result as HTML, so reading a string that another site can set is enough too. */
const FOREIGN_STRING =
  /\bname\b|\b(?:document|location|window|self|top|parent|opener|frames|this)(?:\.\w|\[)/;

/** Of those, the one that another site can fill with any markup. */
const WINDOW_NAME =
  /(?:(?<!\w|\w\.)|\b(?:window|self|top|parent|opener|frames|this|globalThis|defaultView)\.)name\b/;

/** Whether the text holds a `javascript:` or `vbscript:` URL that would run if a page made a link of it. */
export function holdsScriptUrl(text: string): boolean {
  // Most texts hold neither character, and looking for one is faster than any regular expression.
  if (!text.includes(':') && !text.includes('&')) return false;
  // A browser decodes entities in an attribute, unless the page has escaped them.
  return holdsPlainUrl(text) || (ENTITY.test(text) && holdsPlainUrl(decodeHTMLAttribute(text)));
}

function holdsPlainUrl(text: string): boolean {
  if (!SCHEME_END.test(text) || !SCHEME.test(text)) return false;
  // The text before the first scheme, then each scheme's language and the text up to the next scheme.
  const parts = text.replace(QUOTED_SCHEME, '$1$1').split(SCHEME);
  const listsValues = /<animate/i.test(text);
  let restActs = false;
  for (let index = parts.length - 1; index > 0; index -= 2) {
    const [before = '', language = '', after = ''] = parts.slice(index - 2, index + 1);
    const lead = before.replace(/[\0- ]/g, '');
    // The target of an HTML or Markdown link is never prose.
    if (/(?:(?:href|src|action)=["']?|\]\(["'<]?)$/i.test(lead)) return true;

    const word = /^[^ \t\n\r]*/.exec(after)?.[0] ?? '';
    // A link that is made from running text ends at the first space, so the words after it prove nothing.
    if (acts(word) && !/^void\(0\)[.,;]?$/.test(word)) return true;
    const startsWithName = /^\w/.test(word);
    // VBScript calls without brackets: "msgbox 1".
    if (startsWithName && /^v/i.test(language)) return true;

    const code = after.replace(DROPPED, '');
    // After a space, a mere mention such as "JavaScript: window.location" is a title that users may have stored.
    restActs ||= word === '' ? operates(code) || WINDOW_NAME.test(code) : acts(code);
    const startsValue =
      (index === 2 && lead === '') || /=["']?$/.test(lead) || (listsValues && lead.endsWith(';'));
    if ((startsWithName || (restActs && (word !== '' || startsValue))) && !isProse(code)) return true;
  }
  return false;
}

function acts(code: string): boolean {
  return operates(code) || FOREIGN_STRING.test(code);
}

function operates(code: string): boolean {
  // Strings that are joined can spell a tag or a property's name, and `instanceof` calls without brackets.
  const joinsStrings = code.includes('+') && /['"/]/.test(code) && /[<[]/.test(code);
  return OPERATION.test(code) || joinsStrings || (code.includes('instanceof') && code.includes('{'));
}
