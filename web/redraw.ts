/** Replaces a part of the page without losing the reader's place in it. */
import type { Section } from './elements.js';
import { drawFigures } from './figures/figure.js';

const FOCUSABLE = 'a, button, select, summary, [tabindex]';

const nameOf = (element: Element): string => `${element.tagName} ${element.ariaLabel ?? element.textContent}`;

export function redraw(part: HTMLElement, sections: readonly Section[]): void {
  const namesakes = (name: string): HTMLElement[] =>
    [...part.querySelectorAll<HTMLElement>(FOCUSABLE)].filter((element) => nameOf(element) === name);
  const focused = document.activeElement;
  const focusedName = focused && part.contains(focused) ? nameOf(focused) : '';
  const focusedIndex = namesakes(focusedName).findIndex((element) => element === focused);
  const windowTop = scrollY;
  const partTop = part.scrollTop;

  part.replaceChildren(...sections.filter((section) => section instanceof HTMLElement));
  // Figures have no height until they are drawn.
  drawFigures(part);

  scrollTo({ top: windowTop });
  part.scrollTop = partTop;
  namesakes(focusedName)[focusedIndex]?.focus({ preventScroll: true });
}
