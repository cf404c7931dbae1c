// Keeps a prompt's frame whole when the terminal changes under it. inquirer redraws by erasing as many rows as it wrote.
import { useEffect, useRef, useState } from '@inquirer/core';
import stringWidth from 'string-width';

const HIDE_CURSOR = '\x1b[?25l';

interface Size {
  readonly columns: number;
  readonly rows: number;
}

const terminalSize = (): Size => ({ columns: process.stderr.columns || 80, rows: process.stderr.rows || 24 });

/** A narrower terminal wraps the old frame onto more rows. */
function eraseWrappedRows(frame: string): void {
  const { columns } = terminalSize();
  const added = frame
    .split('\n')
    .reduce((sum, line) => sum + Math.max(0, Math.ceil(stringWidth(line) / columns) - 1), 0);
  if (added > 0) process.stderr.write(`\x1b[${added}A\r\x1b[J`);
}

/** A hook for a prompt that `draw` makes. Gives the text to show, and a way to have it drawn again. */
export function useScreen(draw: (size: Size) => string): { text: string; redraw(): void } {
  const [, setTurn] = useState({});
  const redraw = () => setTurn({});
  const frame = useRef('');
  useEffect(() => {
    const onResize = () => {
      eraseWrappedRows(frame.current);
      redraw();
    };
    // After `fg`, the rows above the cursor are the shell's.
    const onResume = () => {
      process.stderr.write(frame.current.replace(/[^\n]/g, ''));
      redraw();
    };
    process.stderr.on('resize', onResize);
    process.on('SIGCONT', onResume);
    return () => {
      process.stderr.off('resize', onResize);
      process.off('SIGCONT', onResume);
    };
  }, []);
  frame.current = draw(terminalSize());
  return { text: frame.current + HIDE_CURSOR, redraw };
}
