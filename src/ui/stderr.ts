import type { Reporter } from '../host.js';
import { printable } from '../text/printable.js';
import { colour } from './colour.js';

type LineWriter = (line: string) => void;

export const writeDirectly: LineWriter = (line) => void process.stderr.write(`${line}\n`);
let writeLine = writeDirectly;

/** Lets a spinner or picker decide when lines appear, so that none tears it. Returns the undo. */
export function divertLines(writer: LineWriter): () => void {
  const earlier = writeLine;
  writeLine = writer;
  return () => {
    writeLine = earlier;
  };
}

/** For a line that is already safe, and may be coloured. */
export function showLine(line: string): void {
  writeLine(line);
}

export function stderrReporter(verbose: boolean): Reporter {
  return {
    notice: (text) => writeLine(colour.dim(printable(text))),
    warn: (text) => writeLine(`${colour.yellow('warning:')} ${printable(text)}`),
    detail: (text) => {
      if (verbose) writeLine(colour.dim(printable(text)));
    },
  };
}
