import { ChangeDetectionStrategy, Component, effect, inject } from '@angular/core';
import { APP_CONFIG } from './config';
import { forgetDrafts } from './editing/drafts';
import { language, switchLanguage, words } from './language/language';
import { TodoPage } from './list/todo-page';
import { Auth } from './sign-in/auth';

@Component({
  selector: 'app-root',
  imports: [TodoPage],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly auth = inject(Auth);
  protected readonly issuer = inject(APP_CONFIG).issuer;
  protected readonly language = language;
  protected readonly words = words;
  protected readonly switchLanguage = switchLanguage;

  constructor() {
    effect(() => (document.documentElement.lang = language()));
  }

  protected signOut(username: string): Promise<void> {
    forgetDrafts(username);
    return this.auth.signOut();
  }
}
