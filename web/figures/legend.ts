/** Plot's own legends are HTML. This one is inside the SVG, so that a saved figure is complete. */
import { svg } from 'htl';

const DISC = 'M-4,0a4,4 0 1,0 8,0a4,4 0 1,0 -8,0';

/** An outline about the origin, and whether it is filled. */
const GLYPHS = {
  dot: [DISC, true],
  ring: [DISC, false],
  doubleRing: ['M-6,0a6,6 0 1,0 12,0a6,6 0 1,0 -12,0M-2,0a2,2 0 1,0 4,0a2,2 0 1,0 -4,0', false],
  ellipse: ['M-7,0a7,4 0 1,0 14,0a7,4 0 1,0 -14,0', false],
  cross: ['M-3,-3L3,3M-3,3L3,-3', false],
  square: ['M-5,-5H5V5H-5Z', false],
  dashedSquare: ['M-5,-2V-5H-2M2,-5H5V-2M5,2V5H2M-2,5H-5V2', false],
  diamond: ['M-4,0L0,-4L4,0L0,4Z', true],
  triangle: ['M-5,4L0,-5L5,4Z', true],
  bar: ['M-6,-4H6V4H-6Z', true],
  line: ['M-7,0H7', false],
  dots: ['M-7,0h2M-1,0h2M5,0h2', false],
  dashes: ['M-7,0H-2M2,0H7', false],
} as const;

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly glyph: keyof typeof GLYPHS;
}

const ROW_PX = 18;
const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = '12px system-ui, sans-serif';

/** Makes room above the plot, in as many rows as the width needs. */
export function addLegend(plot: Element, entries: readonly LegendEntry[], width: number, height: number): void {
  let x = 0;
  let row = 0;
  const items = entries.map(({ label, colour, glyph }) => {
    const length = 20 + ruler.measureText(label).width;
    if (x > 0 && x + length > width) {
      x = 0;
      row++;
    }
    const place = `translate(${x + 8} ${ROW_PX * (row + 0.7)})`;
    x += length + 14;
    const [outline, isFilled] = GLYPHS[glyph];
    return svg`<g transform=${place}><path d=${outline} stroke=${colour} stroke-width="1.3" fill=${isFilled ? colour : 'none'}></path><text x="12" y="4">${label}</text></g>`;
  });
  const legendPx = entries.length > 0 ? ROW_PX * (row + 1) + 8 : 0;
  plot.append(svg`<g aria-label="legend" text-anchor="start" transform=${`translate(0 ${-legendPx})`}>${items}</g>`);
  plot.setAttribute('viewBox', `0 ${-legendPx} ${width} ${height + legendPx}`);
  plot.setAttribute('height', String(height + legendPx));
}
