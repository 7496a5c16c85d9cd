import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app/app';
import { APP_CONFIG, loadConfig } from './app/config';
import { words } from './app/language/language';
import { ARRIVAL, takeArrival } from './app/sign-in/arrival';

async function start(): Promise<void> {
  // First of all, so that the state cookie and the code are gone even if the rest fails.
  const arrival = takeArrival();
  const config = await loadConfig();
  // Under another name, such as 127.0.0.1 for localhost, the servers would refuse the app's calls.
  if (location.origin !== new URL(config.homeUrl).origin) {
    location.replace(config.homeUrl);
    return;
  }
  await bootstrapApplication(App, {
    providers: [
      { provide: ARRIVAL, useValue: arrival },
      { provide: APP_CONFIG, useValue: config },
    ],
  });
}

start().catch((error: unknown) => {
  console.error(error);
  const notice = Object.assign(document.createElement('p'), { className: 'notice', role: 'alert' });
  notice.append(words().cannotStart);
  document.body.replaceChildren(notice);
});
