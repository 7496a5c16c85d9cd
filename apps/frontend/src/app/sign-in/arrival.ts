import { InjectionToken } from '@angular/core';
import { takeAttempt, type Attempt } from './attempt';

/** What this page load brought: a sign-in that the tab had begun, and GOASP's answer to it. */
export interface Arrival {
  attempt: Attempt | undefined;
  answer: URLSearchParams | undefined;
}

export const ARRIVAL = new InjectionToken<Arrival>('ARRIVAL');

/** Removes both from the browser: the attempt from its cookie, and the answer from the address bar. */
export function takeArrival(): Arrival {
  const attempt = takeAttempt();
  const parameters = new URLSearchParams(location.search);
  history.replaceState(null, '', document.baseURI + (location.hash || (attempt?.view ?? '')));
  return { attempt, answer: parameters.has('code') || parameters.has('error') ? parameters : undefined };
}
