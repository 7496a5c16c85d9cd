import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { runProcess } from '@goasp/runtime';
import Provider from 'oidc-provider';
import { AUDIENCE, CLIENT, OPAQUE_RESOURCE, SCOPE, SERVICE } from '../parties.js';

const issuer = new URL(process.env.ISSUER ?? '');
const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });

const provider = new Provider(issuer.origin, {
  clients: [
    CLIENT,
    { client_id: SERVICE.id, client_secret: SERVICE.secret, grant_types: [], response_types: [] },
  ],
  clientDefaults: { id_token_signed_response_alg: 'ES256' },
  jwks: { keys: [privateKey.export({ format: 'jwk' })] },
  routes: { authorization: '/oauth/authorize', token: '/oauth/token', introspection: '/oauth/introspect' },
  issueRefreshToken: () => true,
  rotateRefreshToken: true,
  features: {
    clientCredentials: { enabled: true },
    introspection: { enabled: true, allowedPolicy: () => true },
    resourceIndicators: {
      defaultResource: () => AUDIENCE,
      useGrantedResource: () => true,
      getResourceServerInfo: (_context, resource) => ({
        scope: SCOPE,
        audience: AUDIENCE,
        accessTokenFormat: resource === OPAQUE_RESOURCE ? 'opaque' : 'jwt',
        jwt: { sign: { alg: 'ES256' } },
      }),
    },
  },
});

runProcess(async () => {
  const server = provider.listen(Number(issuer.port), issuer.hostname);
  await once(server, 'listening');
  return { close: () => once(server.close(), 'close') };
});
