import { computed, signal } from '@angular/core';
import { ENGLISH } from './english';
import { FRENCH } from './french';

const STORAGE_KEY = 'language';

function preferred(): 'en' | 'fr' {
  const wishes = [localStorage.getItem(STORAGE_KEY) ?? '', ...navigator.languages].map(
    (tag) => tag.split('-')[0],
  );
  return wishes.find((wish) => wish === 'en' || wish === 'fr') ?? 'en';
}

/** The user's own choice, which all tabs follow, or else the browser's. */
export const language = signal(preferred());
export const words = computed(() => (language() === 'fr' ? FRENCH : ENGLISH));

/** The browser's own variant of the language, such as en-GB, for dates. */
export const locale = computed(
  () => navigator.languages.find((tag) => tag.startsWith(language()) && !tag.includes('@')) ?? language(),
);

export function switchLanguage(): void {
  localStorage.setItem(STORAGE_KEY, language() === 'fr' ? 'en' : 'fr');
  language.set(preferred());
}

addEventListener('storage', () => {
  language.set(preferred());
});
