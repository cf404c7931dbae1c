const enabled = process.stderr.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';

function paint(open: number, close: number): (text: string) => string {
  return enabled ? (text) => `\x1b[${open}m${text}\x1b[${close}m` : (text) => text;
}

/** For stderr. Without a terminal, or with `NO_COLOR`, each returns its text unchanged. */
export const colour = {
  bold: paint(1, 22),
  dim: paint(2, 22),
  red: paint(31, 39),
  green: paint(32, 39),
  yellow: paint(33, 39),
  cyan: paint(36, 39),
};
