/**
 * The science advises the options of `llrcv solve`. A stack takes every kind of reference file in one way, so its
 * messages must name that way instead.
 */
export function withStackAdvice(message: string): string {
  return message.replace(/(?<=\s)--(catalog|eop|ephemeris|librations)\b/g, '--reference');
}
