import type { EntityMetadata, ObjectLiteral, Repository } from 'typeorm';

type Row = Record<string, unknown>;

interface Plan {
  head: string;
  /** `converted` is set where the driver does not give the value in its final form. */
  fields: { name: string; converted: EntityMetadata['columns'][number] | undefined }[];
}

const plans = new WeakMap<EntityMetadata, Plan>();

/**
 * Runs `SELECT … FROM table` followed by `clauses`, at a fraction of the cost of TypeORM's builder.
 * `clauses` must work on both engines, with a `?` for each parameter. No relation is loaded.
 */
export async function select<Entity extends ObjectLiteral>(
  repository: Repository<Entity>,
  clauses: string,
  parameters: unknown[] = [],
): Promise<Entity[]> {
  return (await selectRaw(repository, clauses, parameters)).map((row) => hydrate(repository, row));
}

/** Finds the row for each of `keys`, in one query. A key that comes twice gets two objects that share nothing. */
export async function selectEach<Entity extends ObjectLiteral>(
  repository: Repository<Entity>,
  uniqueProperty: keyof Entity & string,
  keys: string[],
): Promise<(Entity | undefined)[]> {
  const column =
    repository.metadata.findColumnWithPropertyName(uniqueProperty)?.databaseName ?? uniqueProperty;
  // A key from unchecked JSON may be an object, which must not fail the query that others share.
  const distinct = [...new Set(keys.map((key: unknown) => (typeof key === 'string' ? key : '')))];
  const rows = await selectRaw(repository, `WHERE \`${column}\` IN (${placeholders(distinct)})`, distinct);
  const byKey = new Map(rows.map((row) => [row[uniqueProperty], row]));
  return keys.map((key) => {
    const row = byKey.get(key);
    return row && hydrate(repository, row);
  });
}

function selectRaw(
  { metadata, manager }: Repository<ObjectLiteral>,
  clauses: string,
  parameters: unknown[],
): Promise<Row[]> {
  return manager.query<Row[]>(planFor(metadata).head + clauses, parameters);
}

// This builds a new object, because better-sqlite3's rows are hash tables, which are slow to read and to copy.
function hydrate<Entity extends ObjectLiteral>({ metadata, manager }: Repository<Entity>, row: Row): Entity {
  const { driver } = manager.dataSource;
  const entity: Row = {};
  for (const { name, converted } of planFor(metadata).fields)
    entity[name] = converted ? driver.prepareHydratedValue(row[name], converted) : row[name];
  return entity as Entity;
}

function planFor(metadata: EntityMetadata): Plan {
  let plan = plans.get(metadata);
  if (!plan) {
    const columns = metadata.columns.filter(({ isSelect }) => isSelect);
    const names = columns.map(
      ({ databaseName, propertyName }) => `\`${databaseName}\` AS \`${propertyName}\``,
    );
    plan = {
      head: `SELECT ${names.join()} FROM \`${metadata.tableName}\` `,
      fields: columns.map((column) => ({
        name: column.propertyName,
        converted: column.type === 'varchar' || column.type === 'bigint' ? undefined : column,
      })),
    };
    plans.set(metadata, plan);
  }
  return plan;
}

/** Returns one `?` for each item, for `IN (…)` and `VALUES (…)`. */
export function placeholders({ length }: readonly unknown[]): string {
  return '?,'.repeat(length).slice(0, -1);
}
