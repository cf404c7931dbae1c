/** Numbers and dots, then a pre-release in the manner of SemVer or of Python, then build metadata. */
const VERSION = /^(\d+(?:\.\d+)*)(-[\dA-Za-z][\dA-Za-z.-]*|\.?(?:a|b|rc|dev|post)\d+)?(\+[\dA-Za-z.-]+)?$/;
const LONGEST = 256;

export function isVersion(text: string): boolean {
  return text.length <= LONGEST && VERSION.test(text);
}

/** The only kind that npm and Cargo accept. */
export function isSemanticVersion(text: string): boolean {
  const [, release = '', preRelease = '-'] = VERSION.exec(text) ?? [];
  const numbers = release.split('.');
  const padded = [...numbers, ...preRelease.slice(1).split('.')].some((part) => /^0\d+$/.test(part));
  return numbers.length === 3 && preRelease.startsWith('-') && !padded;
}

function raiseLastNumber(text: string): string {
  const last = [...text.matchAll(/\d+/g)].at(-1);
  if (!last) return `${text}.1`;
  const [digits] = last;
  const raised = String(BigInt(digits) + 1n).padStart(digits.length, '0');
  return text.slice(0, last.index) + raised + text.slice(last.index + digits.length);
}

/** A pre-release counts up in place of the release. Build metadata takes no part in ordering, so it stays. */
export function nextVersion(version: string): string {
  const [, release = '', preRelease, build = ''] = VERSION.exec(version) ?? [];
  return (preRelease ? release + raiseLastNumber(preRelease) : raiseLastNumber(release)) + build;
}
