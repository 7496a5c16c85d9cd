import { generateRandomCodeVerifier, generateRandomNonce, generateRandomState } from 'oauth4webapi';

export interface Attempt {
  state: string;
  nonce: string;
  verifier: string;
  /** The address's fragment, so that the user comes back to the same view. */
  view: string;
}

// Cookies are shared by all tabs, so each attempt has its own and only its tab knows the name.
type TabRecord = Omit<Attempt, 'state'> & { cookieName: string };

const RECORD_KEY = 'sign-in-attempt';
const LIFETIME_SECONDS = 3600;

export function beginAttempt(): Attempt {
  takeAttempt();
  const state = generateRandomState();
  const kept = { nonce: generateRandomNonce(), verifier: generateRandomCodeVerifier(), view: location.hash };
  const cookieName = `oauth_state_${generateRandomState().slice(0, 8)}`;
  writeCookie(cookieName, state, LIFETIME_SECONDS);
  sessionStorage.setItem(RECORD_KEY, JSON.stringify({ ...kept, cookieName } satisfies TabRecord));
  return { ...kept, state };
}

/** Reads this tab's attempt and deletes it, cookie included. */
export function takeAttempt(): Attempt | undefined {
  const record = sessionStorage.getItem(RECORD_KEY);
  if (!record) return undefined;
  sessionStorage.removeItem(RECORD_KEY);
  const { cookieName, ...kept } = JSON.parse(record) as TabRecord;
  const state = readCookie(cookieName);
  writeCookie(cookieName, '', 0);
  return state ? { ...kept, state } : undefined;
}

function readCookie(name: string): string | undefined {
  const pair = document.cookie.split('; ').find((cookie) => cookie.startsWith(`${name}=`));
  return pair?.slice(name.length + 1);
}

function writeCookie(name: string, value: string, maxAge: number): void {
  const secure = location.protocol === 'https:' ? '; Secure' : '';
  document.cookie = `${name}=${value}; Path=/; Max-Age=${maxAge}; SameSite=Lax${secure}`;
}
