import { describeOnBothEngines } from '../../../test/engines.js';
import { describeWith } from '../../../test/programs.js';
import { useAdministeredGoasp } from './admin-client.js';
import {
  asksAgain,
  entryOf,
  isLive,
  OPEN,
  publisherOn,
  REMEMBER,
  useDocumentServer,
} from './document-steps.js';
import { basic, CALLBACK } from './harness.js';

describeWith('openssl')('with a document server', () => {
  const server = useDocumentServer();

  describeOnBothEngines('a client whose id is the URL of its metadata', (newDatabaseUrl) => {
    const goasp = useAdministeredGoasp(newDatabaseUrl, {}, OPEN);
    const publish = publisherOn(server, goasp);
    const listed = async () =>
      (await goasp.api.all('/client-documents?limit=2')).map(({ client_id }) => client_id);
    const block = (method, target) => goasp.api(method, `/client-blocks/${encodeURIComponent(target)}`);
    let user;

    beforeAll(async () => (user = await goasp.registerAdmin()));
    beforeEach(() => goasp.clock.advance(1));

    it('signs a user in with no registration, and is listed', async () => {
      const client = publish();
      const tokens = await client.signIn(user);
      expect(await goasp.introspect(tokens.access_token, basic('restodo'))).toMatchObject({
        client_id: client.id,
      });
      expect(await goasp.api.all('/client-documents')).toMatchObject([
        {
          client_id: client.id,
          client_name: 'Agent',
          host: '127.0.0.1',
          accepted: true,
          used_at: expect.any(String),
        },
      ]);
    });

    it('keeps "don’t ask again" until its name changes or it gains a redirect address', async () => {
      const client = publish();
      const changes = [
        { scope: 'openid' },
        { client_name: 'Bank' },
        { client_name: 'Bank', redirect_uris: [CALLBACK, `${CALLBACK}2`] },
      ];
      const asked = [];
      for (const change of changes) {
        const tokens = await client.signIn(user, { ...REMEMBER, prompt: 'consent' });
        publish(change, client.id);
        asked.push([await asksAgain(user, client), await isLive(goasp, tokens)]);
      }
      expect(asked).toEqual([
        [false, true],
        [true, true],
        [true, true],
      ]);
    });

    it('gets no code at an address that left its document while the consent page was open', async () => {
      const client = publish();
      const consent = await user.open(client.path());
      await publish({ redirect_uris: [`${CALLBACK}2`] }, client.id).fault();
      expect(await user.post(consent, { decision: 'allow' })).toMatchObject({ status: 400, location: null });
    });

    it('loses its tokens to another client’s document at its address, or by dropping its key', async () => {
      const [moved, weakened] = [publish(), publish()];
      const tokens = [await moved.signIn(user), await weakened.signIn(user)];
      await publish({ client_id: 'https://other.example/a' }, moved.id).fault();
      await publish(
        { token_endpoint_auth_method: 'private_key_jwt', jwks_uri: server.newId() },
        weakened.id,
      ).fault();
      expect([await isLive(goasp, tokens[0]), await isLive(goasp, tokens[1])]).toEqual([false, true]);
      expect((await publish({}, weakened.id).refresh(tokens[1])).body.error).toBe('invalid_grant');
    });

    it('gives way to a registration, which inherits nothing', async () => {
      const client = publish();
      const tokens = await client.signIn(user, REMEMBER);
      await goasp.api.ok('POST', '/clients', entryOf(client));
      const before = server.connections;
      expect([await isLive(goasp, tokens), await asksAgain(user, client)]).toEqual([false, true]);
      expect([await isLive(goasp, await client.signIn(user)), server.connections]).toEqual([true, before]);
      expect((await block('PUT', client.id)).status).toBe(409);
    });

    it.each([
      ['its id', (id) => id],
      ['its host', () => 'A.clients.test'],
      ['its domain', () => '*.clients.test'],
    ])('is blocked by %s at once, and gets nothing back when it is unblocked', async (_, targetOf) => {
      const [client, bystander] = [publish({}, server.newId('a.clients.test')), publish()];
      const [tokens, others] = [await client.signIn(user, REMEMBER), await bystander.signIn(user)];
      const target = targetOf(client.id);
      expect([(await block('PUT', target)).status, (await block('PUT', target)).status]).toEqual([204, 204]);
      const before = server.connections;
      expect([
        await isLive(goasp, tokens),
        await isLive(goasp, others),
        await client.fault(),
        server.connections,
      ]).toEqual([false, true, expect.stringContaining('has blocked it'), before]);
      expect(await goasp.sql('SELECT scope FROM approvals WHERE client_id = ?', [client.id])).toEqual([]);
      await block('DELETE', target);
      expect([await asksAgain(user, client), (await client.refresh(tokens)).body.error]).toEqual([
        true,
        'invalid_grant',
      ]);
    });

    it('is listed, blocked and unblocked on the admin page, whatever its document holds', async () => {
      const redirect_uris = [CALLBACK, 'https://app.example/<script>'];
      const client = publish({ client_name: '<script>alert(1)</script>', redirect_uris });
      await client.signIn(user);
      expect([(await user.open('/account/applications')).status, await listed()]).toEqual([
        200,
        expect.arrayContaining([client.id]),
      ]);
      const list = await user.open(`/admin/client-documents?${new URLSearchParams({ q: client.id })}`);
      expect(list.$('#documents .name').text()).toBe(`127.0.0.1:${server.port}`);
      const blocked = await user.submit(list, {}, { form: '#documents form' });
      expect(blocked.$('#blocks .name').text()).toBe(client.id);
      expect(await user.post(blocked, { target: 'no host' }, { form: '#block' })).toMatchObject({
        status: 400,
        text: expect.stringContaining('give a client id'),
      });
      await user.submit(blocked, {}, { form: '#blocks form' });
      expect((await goasp.api.ok('GET', '/audit?limit=2')).items).toMatchObject([
        { action: 'client.unblocked', target: client.id },
        { action: 'client.blocked', target: client.id },
      ]);
    });
  });
});
