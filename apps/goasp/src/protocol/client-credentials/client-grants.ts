import { Clock } from '@goasp/server';
import { Inject, Injectable } from '@nestjs/common';
import { GOASP_SETTINGS, type Settings } from '../../platform/settings/settings.js';
import type { Grant } from '../grants/grant.entity.js';
import { Grants } from '../grants/grants.js';

const SHARED_FOR_MS = 60_000;

/** A client's own tokens share one grant for a minute, so that only the first request writes a row. */
@Injectable()
export class ClientGrants {
  private readonly recentIds = new Map<string, string>();
  private since = 0;

  constructor(
    @Inject(GOASP_SETTINGS) private readonly settings: Settings,
    private readonly grants: Grants,
    private readonly clock: Clock,
  ) {}

  async for(clientId: string, scopes: string[]): Promise<Grant> {
    const now = this.clock.now();
    if (now - this.since > SHARED_FOR_MS) {
      this.recentIds.clear();
      this.since = now;
    }
    const key = `${clientId}\n${scopes.join(' ')}`;
    const id = this.recentIds.get(key);
    // The grant is read again, because any instance may have removed the client and added it back.
    const live = id && (await this.grants.findLiveShared(id));
    if (live) return live;

    const expiresAt = now + 2 * SHARED_FOR_MS + this.settings.accessTokenSeconds * 1000;
    const created = await this.grants.create({ clientId, scopes, expiresAt });
    this.recentIds.set(key, created.id);
    return created;
  }
}
