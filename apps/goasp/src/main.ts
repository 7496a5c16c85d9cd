import { createRequire } from 'node:module';

// `require` reads a large graph of modules in one go, and so starts an eighth sooner than `import`.
const { runGoasp } = createRequire(import.meta.url)('./run-goasp.js') as typeof import('./run-goasp.js');

runGoasp();
