import { counted, inert, layOut, textOf, type Column } from '../../layers/commands.js';

export type { Column };

export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string[] {
  const cells = layOut(rows, columns).map(({ heading, isText, cells }) => {
    const texts = [heading, ...cells.map((cell) => inert(textOf(cell)))];
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
    return texts.map((text) => (isText ? text.padEnd(width) : text.padStart(width)));
  });
  return cells[0]!.map((_, line) =>
    cells
      .map((column) => column[line])
      .join('  ')
      .trimEnd(),
  );
}

const SHOWN_AT_EACH_END = 8;

/** The first and last rows of a long list, with a hint of how to get the rest. */
export function shortTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[], hint: string | null): string[] {
  const hidden = rows.length - 2 * SHOWN_AT_EACH_END;
  if (hint === null || hidden < 5) return table(rows, columns);
  const lines = table([...rows.slice(0, SHOWN_AT_EACH_END), ...rows.slice(-SHOWN_AT_EACH_END)], columns);
  return lines.toSpliced(1 + SHOWN_AT_EACH_END, 0, `  … ${counted(hidden, 'more row')}; ${hint}`);
}

export function hintUnless(verbose: boolean | undefined): string | null {
  return verbose ? null : 'add --verbose or --format csv for all';
}
