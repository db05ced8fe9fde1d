/** People call a station after its observatory, and files after its ILRS code. */

const CODES_OF_OBSERVATORIES: ReadonlyMap<string, string> = new Map([
  ['APACHEPOINT', 'APOL'],
  ['GRASSE', 'GRSM'],
  ['MATERA', 'MATM'],
  ['MCDONALD', 'MDOL'],
  ['WETTZELL', 'WETL'],
]);

/** The ILRS code for an observatory's name, and any other name in capitals. */
export function stationCodeOf(text: string): string {
  const name = text.trim().toUpperCase();
  // A command line, a query and a catalogue each have their own way to write a blank.
  return CODES_OF_OBSERVATORIES.get(name.replace(/[\s_+-]/g, '')) ?? name;
}

/** A catalogue may also have given a station its observatory's name, which its code then finds too. */
export function isSameStation(a: string, b: string): boolean {
  return a === b || stationCodeOf(a) === stationCodeOf(b);
}
