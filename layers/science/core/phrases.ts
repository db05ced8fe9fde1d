/** How numbers are put into words, in the terminal and on the page alike. */

const NONE = '–';

/** No error of a measurement is this large: a field of the record is wrong. */
export const GROSS_ERROR_M = 10;

export function fixed(value: number | null, decimals: number, factor = 1): string {
  if (value === null) return NONE;
  const text = (value * factor).toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/** About three significant digits, and never an exponent. */
export function rounded(value: number | null): string {
  return fixed(value, value === null || Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2);
}

/** In millimetres, from 10 cm on in metres, and from 1 km on in kilometres. */
export function length(valueM: number): string {
  const sign = Math.round(valueM * 1000) < 0 ? '−' : '';
  const sizeM = Math.abs(valueM);
  if (sizeM < 0.0995) return `${sign}${fixed(sizeM, 0, 1000)} mm`;
  return sizeM < 1000 ? `${sign}${fixed(sizeM, 2)} m` : `${sign}${rounded(sizeM / 1000)} km`;
}

/** For a column of millimetres. A value of 10 m or more is no error of measurement, and is given with its own unit. */
export function millimetres(valueM: number | null): string {
  return valueM !== null && Math.abs(valueM) >= GROSS_ERROR_M ? length(valueM) : fixed(valueM, 1, 1000);
}

export function signedMs(valueMs: number): string {
  return `${valueMs < 0 ? '−' : '+'}${rounded(Math.abs(valueMs))} ms`;
}

export function signedLength(valueM: number): string {
  return `${valueM > 0 ? '+' : ''}${length(valueM)}`;
}

const ASCII_FORMS: Readonly<Record<string, string>> = {
  '−': '-',
  '–': '-',
  '±': '+/-',
  '×': 'x',
  '≈': '~',
  '…': '...',
  '°': ' deg',
  '²': '^2',
  µ: 'u',
  σ: 'sigma',
  χ: 'chi',
};

/** For our own sentences in files that declare no encoding: Excel on Windows would garble these signs. */
export function inAscii(sentence: string): string {
  return sentence.replace(/\P{ASCII}/gu, (sign) => ASCII_FORMS[sign] ?? sign);
}

export function percent(share: number | null): string {
  return share === null ? NONE : `${fixed(share, 1, 100)}%`;
}

/** Never 100%, which no statistical model can give. */
export function probabilityInWords(probability: number): string {
  return probability > 0.99 ? 'over 99%' : `${fixed(probability, 0, 100)}%`;
}

/** Such as "10,513 points", whatever the locale. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** To the second, without the T and the Z. */
export function shortEpoch(epoch: string): string {
  return epoch.slice(0, 19).replace('T', ' ');
}
