const AT_LEAST = /(\[[^\]]+\]|\\w)(\{\d+),\}/g;

/** A global pattern with each `x{n,}` written as `x{n}x*`. On a run of megabytes, the first overflows V8's stack. */
export function forLongRuns(source: string): RegExp {
  return new RegExp(source.replace(AT_LEAST, '$1$2}$1*'), 'g');
}
