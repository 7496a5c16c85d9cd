import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

// Of the 200 kB that the first view may transfer. The rest is for headers, the sign-in and a page of todos.
const BUDGET_BYTES = 150_000;

/**
 * Writes a gzipped copy of each script and stylesheet, and fails where the folder would transfer too much.
 * @param {string} folder
 */
export function compressWithinBudget(folder) {
  let total = 0;
  for (const name of readdirSync(folder).filter((file) => !file.endsWith('.gz'))) {
    const bytes = readFileSync(join(folder, name));
    const sent = /\.(js|css)$/.test(name) ? gzipSync(bytes, { level: 9 }) : bytes;
    if (sent !== bytes) writeFileSync(join(folder, `${name}.gz`), sent);
    total += sent.length;
  }
  if (total > BUDGET_BYTES)
    throw new Error(`The frontend transfers ${total} bytes, and its budget is ${BUDGET_BYTES}.`);
}
