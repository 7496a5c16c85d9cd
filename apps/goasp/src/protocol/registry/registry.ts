import { Database, placeholders, select } from '@goasp/persistence';
import { Refusal } from '@goasp/security';
import { HttpStatus, Inject, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { And, In, MoreThan, Raw, Repository, type FindOperator, type FindOptionsWhere } from 'typeorm';
import { configError } from '../../platform/entries/config-document.js';
import { byId } from '../../platform/paging/cursor.js';
import type { Range } from '../../platform/paging/paging.js';
import { GOASP_SETTINGS } from '../../platform/settings/settings.js';
import { GOASP_DATA_SOURCE } from '../../platform/storage/data-source.js';
import { originsOf, toClient, type RegisteredClient } from './client.js';
import { ClientEntry } from './client-entry.js';
import type { ClientRequest, ClientSource } from './client-source.js';
import { clashAmong, unknownCalleeOf, unknownScopeOf } from './consistency.js';
import { ClientOrigin, Registration } from './registration.entity.js';
import type { Registrations } from './registrations.js';
import { OwnScopes, ScopeBook } from './scope-book.js';
import { toService, type Service, type ServiceFields } from './service.js';

export type Party = RegisteredClient | Service;

export interface PartySummary {
  id: string;
  name: string;
  source: 'configured' | 'stored' | 'self-registered';
  addresses: readonly string[];
}

/** The clients and services that GOASP knows. Stored ones are read at each use, so changes apply at once. */
@Injectable()
export class Registry {
  readonly storedParty: (id: string) => Promise<Party | undefined>;
  readonly scopeBook: () => Promise<ScopeBook>;
  /** Where clients come from that nobody registered. A registered id always wins. */
  unregistered: ClientSource | undefined;
  private readonly configured: ReadonlyMap<string, Party>;
  private readonly configuredOrigins: ReadonlySet<string>;

  constructor(
    @InjectRepository(Registration, GOASP_DATA_SOURCE) private readonly rows: Repository<Registration>,
    @InjectRepository(ClientOrigin, GOASP_DATA_SOURCE) private readonly origins: Repository<ClientOrigin>,
    @Inject(GOASP_SETTINGS) private readonly settings: { registrations: Registrations },
    database: Database,
    ownScopes: OwnScopes,
  ) {
    const { clients, services } = settings.registrations;
    this.configured = new Map([...clients, ...services].map((party) => [party.id, party]));
    this.configuredOrigins = new Set(clients.flatMap(originsOf));
    this.storedParty = database.batched((ids: string[]) => this.readParties(ids));
    this.scopeBook = database.sharedRead(
      async () => new ScopeBook(ownScopes.all, [...services, ...(await this.readServices())]),
    );
  }

  async services(): Promise<readonly Service[]> {
    return (await this.scopeBook()).services;
  }

  /** Checks `GOASP_CONFIG` against the stored entries, since the file may have changed in the meantime. */
  async checkConsistency(): Promise<void> {
    const { clients, services: declared } = this.settings.registrations;
    const namesakes = await this.stored({ kind: 'client', id: In([...this.configured.keys()]) });
    const { services, names } = await this.scopeBook();
    const fault =
      clashAmong([...clients, ...namesakes, ...services]) ??
      clients.map((client) => unknownScopeOf(client, names)).find(Boolean) ??
      declared.map((service) => unknownCalleeOf(service, services)).find(Boolean);
    if (fault) throw configError(fault);
  }

  configuredClients(): readonly RegisteredClient[] {
    return this.settings.registrations.clients;
  }

  async storedByOperators(): Promise<RegisteredClient[]> {
    const rows = await select(this.rows, "WHERE kind = 'client' AND is_self_registered = 0");
    return rows.map(toParty).filter((party) => party.kind === 'client');
  }

  isConfigured(id: string): boolean {
    return this.configured.has(id);
  }

  /** Finds a client or a service that is registered. */
  async party(id: string): Promise<Party | undefined> {
    return this.configured.get(id) ?? this.storedParty(id);
  }

  /** Like `party`, but also finds a client that needs no registration. */
  async caller(id: string, request?: ClientRequest): Promise<Party | undefined> {
    return (await this.party(id)) ?? this.unregistered?.find(id, request);
  }

  /** Pass `request` only for the client's own request and outside a transaction, since it may cause a fetch. */
  async client(id: string, request?: ClientRequest): Promise<RegisteredClient | undefined> {
    const party = await this.caller(id, request);
    return party?.kind === 'client' ? party : undefined;
  }

  async requireClient(id: string): Promise<RegisteredClient> {
    const client = await this.client(id);
    if (!client) throw notFound();
    return client;
  }

  /** Like `party`, but throws a 404 unless the id is registered as this kind. */
  async get<Kind extends Party['kind']>(kind: Kind, id: string): Promise<Extract<Party, { kind: Kind }>> {
    const party = await this.party(id);
    if (party?.kind !== kind) throw notFound();
    return party as Extract<Party, { kind: Kind }>;
  }

  /** The clients that have this name in a field, or any name if none is given. */
  async clientsListing(
    field: 'allowed_groups' | 'roles' | 'scope',
    name?: string,
  ): Promise<RegisteredClient[]> {
    // The database narrows the search by the entry's JSON.
    const stored = await this.stored({
      kind: 'client',
      entry: holds(field === 'scope' ? (name ?? '') : `"${field}":["`),
    });
    return [...this.configured.values(), ...stored]
      .filter((party) => party.kind === 'client')
      .filter(({ entry, scopes = [] }) =>
        (field === 'scope' ? scopes : entry[field]).some((listed) => listed === (name ?? listed)),
      );
  }

  /** Lists configured and stored entries together in the order of their ids, for a cursor. */
  async listAfter(kind: Party['kind'], text: string, { after = '', take }: Range): Promise<Party[]> {
    const configured = this.configuredWith(kind, text).filter(({ id }) => id > after);
    const rows = await this.rows.find({
      where: { kind, id: And(MoreThan(after), holds(text)) },
      order: { id: 'ASC' },
      take,
    });
    return [...configured, ...rows.map(toParty)].sort(byId).slice(0, take);
  }

  /** Lists the entries whose id contains `text`. Configured entries come before stored ones. */
  async list(
    kind: Party['kind'],
    text = '',
    { skip, take }: Range = { skip: 0, take: 2 ** 31 },
  ): Promise<Party[]> {
    const configured = this.configuredWith(kind, text);
    const stored = await this.stored(
      { kind, id: holds(text) },
      { skip: Math.max(0, skip - configured.length), take },
    );
    return [...configured.slice(skip), ...stored].slice(0, take);
  }

  summaryOf(party: Party): PartySummary {
    const { id, name } = party;
    const origin = party.kind === 'client' && party.isSelfRegistered ? 'self-registered' : 'stored';
    const addresses = party.kind === 'service' ? [party.url] : party.redirectUris;
    return { id, name, source: this.isConfigured(id) ? 'configured' : origin, addresses };
  }

  /** Whether some client's redirect address is on this origin. */
  async hasOrigin(origin: string): Promise<boolean> {
    if (this.configuredOrigins.has(origin) || (await this.origins.existsBy({ origin }))) return true;
    return (await this.unregistered?.hasOrigin(origin)) ?? false;
  }

  private configuredWith(kind: Party['kind'], text: string): Party[] {
    return [...this.configured.values()].filter((party) => party.kind === kind && party.id.includes(text));
  }

  private async readParties(ids: string[]): Promise<(Party | undefined)[]> {
    const distinct = [...new Set(ids)];
    const rows = await select(this.rows, `WHERE id IN (${placeholders(distinct)})`, distinct);
    const found = new Map(rows.map((row) => [row.id, toParty(row)]));
    return ids.map((id) => found.get(id));
  }

  private async readServices(): Promise<Service[]> {
    const rows = await select(this.rows, "WHERE kind = 'service' ORDER BY created_at, id");
    return rows.map(toParty).filter((party) => party.kind === 'service');
  }

  private async stored(where: FindOptionsWhere<Registration>, range?: Range): Promise<Party[]> {
    const order = { createdAt: 'ASC', id: 'ASC' } as const;
    return (await this.rows.find({ where, order, ...range })).map(toParty);
  }
}

function notFound(): Refusal {
  return new Refusal(HttpStatus.NOT_FOUND, 'There is no such client or service.');
}

/** Matches a column that contains the text. */
export function holds(text: string): FindOperator<string> {
  return Raw((column) => `INSTR(${column}, :text) > 0`, { text }) as FindOperator<string>;
}

function toParty(row: Registration): Party {
  const { kind, entry, secretDigest, oldSecretDigest, oldSecretExpiresAt } = row;
  const party =
    kind === 'client'
      ? // A field that is newer than the row takes its default.
        toClient(Object.assign(new ClientEntry(), entry), secretDigest ?? undefined, row)
      : toService(entry as ServiceFields, secretDigest ?? '');
  return oldSecretDigest
    ? { ...party, oldSecret: { digest: oldSecretDigest, expiresAt: oldSecretExpiresAt ?? 0 } }
    : party;
}
