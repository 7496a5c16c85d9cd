import { signal } from '@angular/core';

const EDGE_PX = 60;
const MIN_DISTANCE_PX = 4;

export interface Drop {
  key: string;
  side: 'before' | 'after';
}

/** Drags a row by mouse, pen or finger. It holds on to no row, since scrolling draws a long list anew. */
export class Drag {
  readonly state = signal<{ key: string; shift: number; drop: Drop | undefined } | undefined>(undefined);

  constructor(private readonly list: HTMLElement) {}

  /** Gives where the row was dropped, or nothing where the drag was called off. */
  follow(start: PointerEvent, key: string): Promise<Drop | undefined> {
    const { list } = this;
    const dragging = new AbortController();
    const listening = { signal: dragging.signal };
    let { clientY } = start;
    list.setPointerCapture(start.pointerId);
    list.addEventListener('pointermove', (event) => ({ clientY } = event), listening);

    const locate = () => {
      const shift = clientY + scrollY - start.pageY;
      this.state.set({
        key,
        shift,
        drop: Math.abs(shift) < MIN_DISTANCE_PX ? undefined : this.dropAt(clientY, key),
      });
    };
    const onFrame = () => {
      if (dragging.signal.aborted) return;
      const intoEdge = Math.min(0, clientY - EDGE_PX) + Math.max(0, clientY - innerHeight + EDGE_PX);
      if (this.state()?.drop) scrollBy(0, intoEdge / 3);
      locate();
      requestAnimationFrame(onFrame);
    };
    onFrame();

    return new Promise((resolve) => {
      const end = (isDropped: boolean) => {
        locate();
        resolve(isDropped ? this.state()?.drop : undefined);
        dragging.abort();
        this.state.set(undefined);
      };
      list.addEventListener(
        'pointerup',
        () => {
          end(true);
        },
        listening,
      );
      list.addEventListener(
        'lostpointercapture',
        ({ target }) => {
          if (target === list) end(false);
        },
        listening,
      );
      addEventListener(
        'keydown',
        (event) => {
          if (event.key === 'Escape') end(false);
        },
        listening,
      );
    });
  }

  private dropAt(y: number, dragged: string): Drop | undefined {
    const rows = [...this.list.querySelectorAll<HTMLElement>('[data-key]')].filter(
      ({ dataset }) => dataset['key'] !== dragged,
    );
    const next = rows.find((row) => {
      const { top, height } = row.getBoundingClientRect();
      return y < top + height / 2;
    });
    const key = (next ?? rows.at(-1))?.dataset['key'];
    return key === undefined ? undefined : { key, side: next ? 'before' : 'after' };
  }
}
