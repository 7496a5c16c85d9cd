import { afterEveryRender, computed, signal } from '@angular/core';
import { untilDestroyed } from '../listen';

/** A list up to this long is drawn whole, so that the browser's own search finds all of it. */
const WHOLE_UP_TO = 150;
const GUESSED_HEIGHT = 53;
const MARGIN_PX = 1000;
const STEP_PX = 250;

/** Picks the rows of a long list that are near the screen. Rows may have any height. */
export class ListWindow {
  private readonly heights = new Map<string, number>();
  private readonly scrolledPast = signal(0);
  private readonly screenHeight = signal(innerHeight);

  /** The rows to draw, and the space that stands for those above and below. */
  readonly range = computed(() => {
    const keys = this.keys();
    const range = { start: 0, end: keys.length, above: 0, below: 0 };
    if (keys.length <= WHOLE_UP_TO) return range;
    const [top, bottom] = [
      this.scrolledPast() - MARGIN_PX,
      this.scrolledPast() + this.screenHeight() + MARGIN_PX,
    ];
    let offset = 0;
    for (const [index, key] of keys.entries()) {
      const height = this.heights.get(key) ?? GUESSED_HEIGHT;
      if (offset + height < top) [range.start, range.above] = [index + 1, range.above + height];
      else if (offset > bottom) [range.end, range.below] = [Math.min(range.end, index), range.below + height];
      offset += height;
    }
    return range;
  });

  /** Make it where Angular can inject. Each row of `list` carries its key as `data-key`. */
  constructor(
    private readonly list: HTMLElement,
    private readonly keys: () => readonly string[],
  ) {
    const follow = () => {
      this.scrolledPast.set(Math.round(-list.getBoundingClientRect().top / STEP_PX) * STEP_PX);
      this.screenHeight.set(innerHeight);
    };
    for (const event of ['scroll', 'resize']) addEventListener(event, follow, untilDestroyed());
    afterEveryRender({
      read: () => {
        this.measure();
      },
    });
  }

  private measure(): void {
    for (const row of this.list.querySelectorAll<HTMLElement>('[data-key]'))
      this.heights.set(row.dataset['key'] ?? '', row.offsetHeight);
  }
}
