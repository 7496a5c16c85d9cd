import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import { explainListenError, randomSecret, stripBasePath, type Running } from '@goasp/runtime';
import Fastify, { type FastifyReply } from 'fastify';
import type { FrontendSettings } from './frontend.settings.js';

const BUILT_APP = new URL('../../../frontend/browser/', import.meta.url);
const NONCE_PLACEHOLDER = '__CSP_NONCE__';
const HASHED_FILE = /-\w{8}\.(js|css)(\.gz)?$/;

/** Serves the built Angular app, its run-time configuration, and a new CSP nonce with each page. */
export async function serveFrontend(settings: FrontendSettings): Promise<Running> {
  const { publicUrl, config, listen } = settings;
  const index = (await readFile(new URL('index.html', BUILT_APP), 'utf8')).replace(
    '<base href="/"',
    `<base href="${new URL(config.homeUrl).pathname}"`,
  );
  const sendApp = (reply: FastifyReply) => {
    const nonce = randomSecret();
    return reply
      .type('text/html; charset=utf-8')
      .header('content-security-policy', policyFor(settings, nonce))
      .send(index.replaceAll(NONCE_PLACEHOLDER, nonce));
  };

  const relativeToApp = stripBasePath(publicUrl);
  const server = Fastify({ rewriteUrl: ({ url = '/' }) => relativeToApp(url), forceCloseConnections: true });
  server.addHook('onRequest', (request, reply, next) => {
    reply.headers({
      'cache-control': 'no-store',
      // The callback's address holds a code.
      'referrer-policy': 'no-referrer',
      'x-content-type-options': 'nosniff',
    });
    next();
  });
  await server.register(fastifyStatic, {
    root: fileURLToPath(BUILT_APP),
    wildcard: false,
    globIgnore: ['index.html', '*.gz'],
    preCompressed: true,
    cacheControl: false,
    setHeaders: (reply, path) => {
      if (HASHED_FILE.test(path)) reply.header('cache-control', 'max-age=31536000, immutable');
    },
  });
  server.get('/config.json', () => config);
  for (const path of ['/', '/callback']) server.get(path, (_request, reply) => sendApp(reply));
  server.setNotFoundHandler((request, reply) =>
    request.headers.accept?.includes('text/html') ? sendApp(reply.status(404)) : reply.status(404).send(),
  );

  await server.listen({ host: listen.host, port: listen.port }).catch((error: unknown) => {
    throw explainListenError(error, listen);
  });
  return server;
}

function policyFor({ config }: FrontendSettings, nonce: string): string {
  return [
    "default-src 'none'",
    `script-src 'self' 'nonce-${nonce}'`,
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self'",
    `connect-src 'self' ${new URL(config.issuer).origin} ${new URL(config.apiUrl).origin}`,
    "base-uri 'self'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    'trusted-types angular angular#bundler',
  ].join('; ');
}
