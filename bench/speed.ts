import { compare } from './load.js';
import {
  authorizeAndRedeem,
  clientCredentials,
  introspection,
  introspectionOf,
  issueAndIntrospect,
  refresh,
} from './oauth-loads.js';
import { OPAQUE_RESOURCE } from './parties.js';
import { newSettings, startGoasp, startRival } from './servers.js';
import { User } from './user.js';

async function startAll() {
  const [goasp, peer, ceiling] = [
    await startGoasp(await newSettings()),
    await startRival('peer'),
    await startRival('ceiling'),
  ];
  return { goasp: goasp.url, peer: peer.url, ceiling: ceiling.url };
}

export async function measureIntrospection(): Promise<void> {
  const { goasp, peer, ceiling } = await startAll();
  const user = await User.registeredAt(goasp);
  const ofUser = await introspectionOf(goasp, () => user.signIn());
  await compare('Introspection', {
    'oidc-provider': () => introspection(peer, OPAQUE_RESOURCE),
    'GOASP, a client’s tokens': () => introspection(goasp),
    'GOASP, a user’s tokens': () => ofUser,
    'node:http': () => introspection(ceiling, OPAQUE_RESOURCE),
  });
}

export async function measureTokens(): Promise<void> {
  const { goasp, peer, ceiling } = await startAll();
  await compare('Client-credentials token', {
    'oidc-provider': () => clientCredentials(peer),
    GOASP: () => clientCredentials(goasp),
    'node:http': () => clientCredentials(ceiling),
  });
  await compare('A client’s token, issued and introspected once', {
    'oidc-provider': () => issueAndIntrospect(peer, OPAQUE_RESOURCE),
    GOASP: () => issueAndIntrospect(goasp),
  });
}

export async function measureSignIn(): Promise<void> {
  const { goasp, peer } = await startAll();
  const ours = await User.registeredAt(goasp);
  // A new session each round: the peer's store in memory slows down as the tokens of one grant pile up.
  await compare('Refresh with rotation', {
    'oidc-provider': () => refresh(new User(peer)),
    GOASP: () => refresh(ours),
  });
  await compare('Authorize and redeem, with a standing approval', {
    'oidc-provider': () => authorizeAndRedeem(new User(peer)),
    GOASP: () => authorizeAndRedeem(ours),
  });
}
