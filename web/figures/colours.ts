/**
 * Each colour is a variable, which the dark theme in style.css sets, with its light value as the fallback. The palette is
 * Okabe and Ito's, which stays distinct under the common kinds of colour blindness.
 */
export const BLUE = 'var(--plot-blue, #0072b2)';
export const VERMILION = 'var(--plot-vermilion, #d55e00)';
export const ORANGE = '#e69f00';
export const GREY = 'var(--plot-grey, #6b7680)';
export const INK = 'var(--ink, #17212b)';
export const BACKGROUND = 'var(--background, #ffffff)';
const PALETTE = [BLUE, VERMILION, '#009e73', '#cc79a7', ORANGE, 'var(--plot-sky, #56b4e9)', INK];

/** A fainter line is lost on a dark background. */
export const ERROR_BAR = { strokeOpacity: 0.8, strokeWidth: 1.3 };

export function colourOf(names: readonly string[]): (name: string) => string {
  return (name) => PALETTE[names.indexOf(name) % PALETTE.length]!;
}

/** A saved figure is meant for print, and for programs that do not know CSS variables. */
export function withLightColours(svg: string): string {
  return svg.replace(/var\(--[\w-]+, *(#\w+)\)/g, '$1');
}
