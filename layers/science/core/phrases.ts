/** How numbers are put into words, in the terminal and on the page alike. */

const NONE = '–';

export function fixed(value: number | null, decimals: number, factor = 1): string {
  if (value === null) return NONE;
  const text = (value * factor).toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/** About three significant digits, and never an exponent. */
export function rounded(value: number | null): string {
  return fixed(value, value === null || Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2);
}

/** In millimetres, or from 10 cm on in metres. */
export function length(valueM: number): string {
  const text = Math.abs(valueM) < 0.0995 ? `${fixed(valueM, 0, 1000)} mm` : `${fixed(valueM, 2)} m`;
  return text.replace('-', '−');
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

/** Such as "10,513 points", whatever the locale. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** To the second, without the T and the Z. */
export function shortEpoch(epoch: string): string {
  return epoch.slice(0, 19).replace('T', ' ');
}
