/* eslint-disable no-control-regex -- these expressions exist to find control characters. */

/** What XML 1.0 cannot hold, not even as a reference. */
export const ILLEGAL_CHARACTER = /[\0-\x08\v\f\x0E-\x1F\uFFFE\uFFFF\p{Cs}]/u;

/** A quicker test that passes most texts: no illegal character, no surrogate and no carriage return. */
export const UNUSUAL_CHARACTER = /[\0-\x08\v-\x1F\uD800-\uDFFF\uFFFE\uFFFF]/;

const NOT_SPACE = /[^ \t\n\r]/;

export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

/** Whether a text is only XML's whitespace. A no-break space is content. */
export function isBlank(text: string): boolean {
  return text === "" || (text.charCodeAt(0) <= 32 && !NOT_SPACE.test(text));
}

export function isLegalCodePoint(code: number): boolean {
  if (code < 0x20) return isSpace(code);
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}
