import jsQR from 'jsqr';
import { URI } from 'otpauth';
import { addVirtualAuthenticator, submit, withoutAutofill } from './account-tour.js';
import { alertText, button, describeInBrowser, heading, useBrowser } from './browser.js';
import { launch, loopbackSettings, newAccount } from './stack.js';

describeInBrowser('in a browser', () => {
  const newPage = useBrowser();
  let issuer;

  beforeAll(async () => {
    const settings = await loopbackSettings();
    issuer = settings.GOASP_URL;
    await launch(settings, 'goasp').ready();
  });

  async function registerFor(page, path) {
    const account = newAccount();
    await page.goto(`${issuer}/register?return_to=${path}`);
    await submit(page, account);
    return account;
  }

  async function userWithPasskey() {
    const page = await newPage();
    const device = await addVirtualAuthenticator(page);
    const account = await registerFor(page, '/account/passkeys');
    await submit(page, {}, '[data-passkey] button');
    expect(await page.locator('.rows').innerText()).toMatch(/Linux|macOS|Windows/);
    await page.context().clearCookies();
    return { page, device, account };
  }

  it('a passkey is offered by autofill, and signs in with nothing typed', async () => {
    const { page, account } = await userWithPasskey();
    await page.addInitScript(() => {
      const get = navigator.credentials.get.bind(navigator.credentials);
      navigator.credentials.get = (request) => ((sessionStorage.mediation = request.mediation), get(request));
    });
    await page.goto(`${issuer}/account`, { waitUntil: 'commit' });
    await heading(page, account.username);
    expect(await page.evaluate('sessionStorage.mediation')).toBe('conditional');
  });

  it('a passkey signs in by its button, once the device has verified its user', async () => {
    const { page, device, account } = await userWithPasskey();
    await withoutAutofill(page);
    await page.goto(`${issuer}/account`);
    await device('setUserVerified', { isUserVerified: false });
    await button(page, 'Use a passkey').click();
    expect(await alertText(page)).toContain('No passkey was used');

    await device('setUserVerified', { isUserVerified: true });
    await button(page, 'Use a passkey').click();
    await heading(page, account.username);
  });

  it('the QR code, as a camera sees it, sets an app up, and all of that works with no JavaScript', async () => {
    const page = await newPage({ javaScriptEnabled: false, colorScheme: 'dark' });
    const { username, password } = await registerFor(page, '/account/totp');
    const photo = (await page.getByRole('img', { name: 'QR code' }).screenshot()).toString('base64');
    const { pixels, width, height } = await (
      await newPage()
    ).evaluate(async (png) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      return {
        pixels: [...canvas.getImageData(0, 0, image.width, image.height).data],
        width: image.width,
        height: image.height,
      };
    }, photo);
    const app = URI.parse(
      jsQR(Uint8ClampedArray.from(pixels), width, height, { inversionAttempts: 'dontInvert' }).data,
    );
    expect([app.issuer, app.label]).toEqual(['localhost', username]);
    await submit(page, { code: app.generate() });
    await heading(page, 'Save your recovery codes');

    await page.context().clearCookies();
    await page.goto(`${issuer}/account`);
    expect(await button(page, 'Use a passkey').count()).toBe(0);
    await submit(page, { username, password });
    await submit(page, { code: app.generate({ timestamp: Date.now() + 30_000 }) });
    await heading(page, username);
  });
});
