import { DestroyRef, inject } from '@angular/core';

/** A signal that takes event listeners away with the component or service that is being made. */
export function untilDestroyed(): { signal: AbortSignal } {
  const controller = new AbortController();
  inject(DestroyRef).onDestroy(() => {
    controller.abort();
  });
  return { signal: controller.signal };
}

export function everyMinute(action: () => void): void {
  const timer = setInterval(action, 60_000);
  inject(DestroyRef).onDestroy(() => {
    clearInterval(timer);
  });
}
