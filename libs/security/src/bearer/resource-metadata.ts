import type { RouteInventory } from '../access/route-inventory.js';
import { SIGNATURE_ALGORITHMS } from '../dpop/dpop-proofs.js';
import type { EarlyStep } from '../platforms/platform.js';
import type { SecurityOptions } from '../security.options.js';

const WELL_KNOWN = '/.well-known/oauth-protected-resource';

/** RFC 9728 §3.1 puts the resource's path after the well-known name. There is none without providers. */
export function resourceMetadataUrl({ publicUrl, providers }: SecurityOptions): URL | undefined {
  const { origin, pathname } = new URL(publicUrl);
  return providers?.length ? new URL(origin + WELL_KNOWN + pathname.replace(/\/$/, '')) : undefined;
}

/** Tells a client where to get a token. It is not a route, which a global prefix or a version would move. */
export function resourceMetadataStep(options: SecurityOptions, routes: RouteInventory): EarlyStep {
  const path = resourceMetadataUrl(options)?.pathname;
  let document: string | undefined;
  const describe = () => ({
    resource: options.publicUrl,
    authorization_servers: options.providers?.map(({ issuer }) => issuer),
    scopes_supported: [
      ...new Set(routes.list().flatMap(({ access }) => (access?.kind === 'bearer' ? access.scopes : []))),
    ],
    bearer_methods_supported: ['header'],
    dpop_signing_alg_values_supported: SIGNATURE_ALGORITHMS,
  });

  return ({ method, url }, response) => {
    const isAsked = url === path && (method === 'GET' || method === 'HEAD');
    if (isAsked)
      response.setHeader('content-type', 'application/json').end((document ??= JSON.stringify(describe())));
    return isAsked;
  };
}
