import { inject, Injectable, signal } from '@angular/core';
import { AuthorizationResponseError } from 'oauth4webapi';
import type { Words } from '../language/english';
import { ARRIVAL, type Arrival } from './arrival';
import { takeAttempt } from './attempt';
import { GoaspClient, type ApiCall } from './goasp-client';
import { SessionVault, type Session } from './session-vault';

export interface Trouble {
  kind: keyof Words['signInTroubles'];
  /** The way on, where that is not simply to sign in. */
  retry?: () => void;
}

/** GOASP gave no answer to a renewal, so the sign-in may well be good. */
export class RenewalFailed extends Error {}

/** Who is signed in. Every tab follows the same session. */
@Injectable({ providedIn: 'root' })
export class Auth {
  private readonly goasp = inject(GoaspClient);
  private readonly vault = inject(SessionVault);

  readonly session = signal<Session | undefined>(undefined);
  readonly busy = signal(true);
  readonly trouble = signal<Trouble | undefined>(undefined);

  constructor() {
    void this.arrive(inject(ARRIVAL));
    this.vault.onChangeElsewhere(() => {
      this.trouble.set(undefined);
      void this.readVault();
    });
    // The Back button can restore this page as it was left, with no new load.
    addEventListener('pageshow', ({ persisted }) => {
      if (persisted) void this.arrive({ attempt: takeAttempt(), answer: undefined });
    });
  }

  async signIn(): Promise<void> {
    this.busy.set(true);
    try {
      location.assign(await this.goasp.signInUrl());
    } catch {
      this.report({ kind: 'unreachable' });
    }
  }

  async signOut(): Promise<void> {
    const session = this.session();
    if (!session) return;
    this.busy.set(true);
    this.session.set(await this.vault.update(() => Promise.resolve(undefined)));
    await this.endAtGoasp(session);
  }

  /** Calls the todo API, renewing the access token when it is old or is refused. */
  async callApi(call: ApiCall): Promise<Response> {
    const send = (session: Session | undefined) =>
      session ? this.goasp.callApi(session, call) : new Response(null, { status: 401 });

    const known = this.session();
    const session = known && Date.now() >= known.renewAt ? await this.renew(known) : known;
    const response = await send(session);
    return response.status === 401 && session ? send(await this.renew(session)) : response;
  }

  private async renew(stale: Session): Promise<Session | undefined> {
    const session = await this.vault
      // Another tab may have renewed it while this one waited its turn.
      .update(async (current) =>
        current?.accessToken === stale.accessToken ? this.goasp.renew(current) : current,
      )
      .catch((cause: unknown) => {
        throw new RenewalFailed('GOASP did not answer.', { cause });
      });
    this.session.set(session);
    if (!session) this.report({ kind: 'ended' });
    // What one user began must not be finished as another.
    return session?.username === stale.username ? session : undefined;
  }

  private async arrive({ attempt, answer }: Arrival): Promise<void> {
    try {
      if (answer && attempt?.state === answer.get('state')) {
        const session = await this.goasp.redeem(answer, attempt);
        await this.vault.update(() => Promise.resolve(session));
      } else if (answer) this.trouble.set({ kind: 'mismatch' });
    } catch (error) {
      this.trouble.set({ kind: explain(error) });
    }
    await this.readVault();
    this.busy.set(false);
  }

  private async readVault(): Promise<void> {
    this.session.set(await this.vault.read().catch(() => undefined));
  }

  private async endAtGoasp(session: Session): Promise<void> {
    this.busy.set(true);
    try {
      location.assign(await this.goasp.signOutUrl(session));
    } catch {
      this.report({ kind: 'halfSignedOut', retry: () => void this.endAtGoasp(session) });
    }
  }

  private report(trouble: Trouble): void {
    this.trouble.set(trouble);
    this.busy.set(false);
  }
}

function explain(error: unknown): Trouble['kind'] {
  if (error instanceof AuthorizationResponseError && error.error === 'access_denied') return 'refused';
  // `fetch` throws a TypeError when the network fails, and a DOMException at its time-out.
  return error instanceof TypeError || error instanceof DOMException ? 'unreachable' : 'failed';
}
