import { describeOnBothEngines } from '../test/engines.js';
import { addTodo, button, describeInBrowser, heading, register, todoTexts, useBrowser } from './browser.js';
import { launch, loopbackSettings, newAccount } from './stack.js';

describeInBrowser('in a browser', () => {
  const newPage = useBrowser();

  describeOnBothEngines('a new user', (newDatabaseUrl) => {
    it('registers, allows, manages todos, finds them after a restart, and signs out', async () => {
      const settings = {
        ...(await loopbackSettings()),
        GOASP_DATABASE_URL: await newDatabaseUrl(),
        RESTODO_DATABASE_URL: await newDatabaseUrl(),
      };
      const stack = await launch(settings).ready();
      const page = await newPage();
      await page.goto(/Open (\S+)/.exec(stack.output)[1]);

      await button(page, 'Sign in').click();
      const { password } = await register(page, newAccount('Ada'));
      expect(await page.locator('main').innerText()).toMatch(/Todos asks.*Ada.*RESTodo.*See your todos/s);
      const firstCall = page.waitForRequest(/api\/todos/);
      await button(page, 'Allow').click();
      await page.getByRole('banner').getByText('Ada').waitFor();
      const token = (await firstCall).headers().authorization.replace('DPoP ', '');

      for (const content of ['Milk', 'a<b & c>d 😊', 'Mistake']) await addTodo(page, content);
      await button(page, 'Edit Milk').click();
      await page.getByLabel('Todo text').fill('Oat milk');
      await button(page, 'Save').click();
      await page.getByRole('checkbox', { name: 'Oat milk' }).check();
      await Promise.all([
        page.waitForResponse((response) => response.url().endsWith('/bulk') && response.status() === 200),
        button(page, 'Delete Mistake').click(),
      ]);

      expect(await stack.stop()).toBe(0);
      const restarted = await launch(settings).ready();
      await page.reload();
      await page.getByText('1 left').waitFor();
      expect(await page.getByRole('banner').innerText()).toContain('Ada');
      expect(await todoTexts(page)).toEqual(['Oat milk', 'a<b & c>d 😊']);
      expect(await page.getByRole('checkbox', { name: 'Oat milk' }).isChecked()).toBe(true);
      expect(page.url()).toBe(`${settings.FRONTEND_URL}/`);
      expect(await page.evaluate('localStorage.length')).toBe(0);

      const revocation = page.waitForResponse(/oauth\/revoke/);
      await button(page, 'Sign out').click();
      expect((await revocation).status()).toBe(200);
      await button(page, 'Sign in').click();
      await heading(page, 'Sign in');
      const reuse = await fetch(`${settings.RESTODO_URL}/api/todos`, {
        headers: { authorization: `DPoP ${token}` },
      });
      expect((await reuse.json()).detail).toContain('revoked');

      await restarted.stop();
      for (const secret of [password, token]) expect(stack.output + restarted.output).not.toContain(secret);
    });
  });
});
