import { inject, Injectable } from '@angular/core';
import { Auth } from '../sign-in/auth';
import type { ApiCall } from '../sign-in/goasp-client';
import { problemOf, Refused, type Problem } from './failure';
import { differences, type Todo, type TodoFields } from './todo';

// The first fills the screen sooner.
const PAGE_SIZES = { first: 50, later: 200 };
const MAX_BULK_IDS = 10_000;
const EDIT_ATTEMPTS = 3;

interface TodoPage {
  items: Todo[];
  nextCursor: string | null;
}

@Injectable({ providedIn: 'root' })
export class TodoApi {
  private readonly auth = inject(Auth);

  /** Gives no page at all while the list still has `knownEtag`. */
  async *pages(knownEtag?: string): AsyncGenerator<{ items: Todo[]; etag: string }> {
    let response = await this.send('GET', `?limit=${PAGE_SIZES.first}`, {
      headers: knownEtag ? { 'if-none-match': knownEtag } : {},
    });
    const etag = response.headers.get('etag') ?? '';
    while (response.ok) {
      const { items, nextCursor } = (await response.json()) as TodoPage;
      yield { items, etag };
      if (nextCursor === null) return;
      response = await this.send('GET', `?limit=${PAGE_SIZES.later}&cursor=${nextCursor}`);
    }
  }

  /** Sent again with the same key, it makes no second todo. */
  create(fields: TodoFields, key: string): Promise<Todo> {
    return this.json('POST', '', fields, { 'idempotency-key': key });
  }

  change(id: string, fields: Partial<TodoFields>): Promise<Todo> {
    return this.json('PATCH', `/${id}`, fields);
  }

  /** It gives way only where someone has changed one of these same fields since `base`. */
  async edit(base: Todo, fields: Partial<TodoFields>, onNewer: (todo: Todo) => void): Promise<Todo> {
    let { version } = base;
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.json<Todo>('PATCH', `/${base.id}`, fields, { 'if-match': `"${version}"` });
      } catch (error) {
        if (problemOf(error).status !== 412 || attempt === EDIT_ATTEMPTS) throw error;
        const current = await this.json<Todo>('GET', `/${base.id}`);
        onNewer(current);
        const theirs = differences(base, current);
        if (Object.keys(differences(current, fields)).some((name) => name in theirs)) throw error;
        ({ version } = current);
      }
    }
  }

  async move(id: string, side: 'before' | 'after', anchor: string): Promise<void> {
    await this.json('POST', `/${id}/move`, { [side]: anchor });
  }

  /** Gives how many changed. */
  async bulk(action: 'complete' | 'reopen' | 'delete' | 'clear' | 'restore', ids: string[]): Promise<number> {
    let count = 0;
    for (let start = 0; start < ids.length; start += MAX_BULK_IDS) {
      count += (
        await this.json<{ ids: string[] }>('POST', '/bulk', {
          action,
          ids: ids.slice(start, start + MAX_BULK_IDS),
        })
      ).ids.length;
    }
    return count;
  }

  /** Throws `Refused` at an error. */
  async send(method: string, path: string, call: Partial<ApiCall> = {}): Promise<Response> {
    const response = await this.auth.callApi({ ...call, method, path: `/api/todos${path}` });
    if (response.status < 400) return response;
    const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
    throw new Refused({ ...problem, status: response.status });
  }

  private async json<Result>(
    method: string,
    path: string,
    json?: object,
    headers: Record<string, string> = {},
  ): Promise<Result> {
    const call = json && {
      body: JSON.stringify(json),
      headers: { ...headers, 'content-type': 'application/json' },
    };
    return (await (await this.send(method, path, call)).json()) as Result;
  }
}
