/** Tables for people, laid out once. The terminal writes the result as text, and the page as elements. */

/** Marks are short labels that call for attention, and prose may wrap. */
export type Cell = string | number | { readonly marks: readonly string[] } | { readonly prose: string };

/** A heading, and how to fill its cell. A heading that starts with < is aligned left; the rest hold numbers. */
export type Column<Row, Other = never> = readonly [
  heading: string,
  cell: (row: Row) => Cell | Other,
  shown?: 'unless empty',
];

export interface FilledColumn<Other> {
  readonly heading: string;
  readonly isText: boolean;
  readonly cells: readonly (Cell | Other)[];
}

export function layOut<Row, Other>(
  rows: readonly Row[],
  columns: readonly Column<Row, Other>[],
): FilledColumn<Other>[] {
  return columns.flatMap(([heading, cell, shown]) => {
    const cells = rows.map((row) => cell(row));
    if (shown === 'unless empty' && cells.every((each) => each === '')) return [];
    return { heading: heading.replace(/^</, ''), isText: heading.startsWith('<'), cells };
  });
}

export function textOf(cell: Cell): string {
  if (typeof cell !== 'object') return String(cell);
  return 'marks' in cell ? cell.marks.join(', ') : cell.prose;
}
