import { GitGenError } from '../errors.js';

export interface GuidanceFile {
  /** With a blank line for each line above it, so that its line numbers are the file's. */
  readonly toml: string;
  readonly prose: string;
}

export function splitFrontMatter(text: string): GuidanceFile {
  const lines = text.split('\n');
  const open = lines.findIndex((line) => line.trim());
  const fence = lines[open]?.trim();
  if (fence !== '---' && fence !== '+++') return { toml: '', prose: text.trim() };
  const close = lines.findIndex((line, index) => index > open && line.trim() === fence);
  if (close < 0) {
    const cause = `GITGEN.md, line ${open + 1}: the front matter is never closed.`;
    throw new GitGenError('config', cause, `Add a line with ${fence} after the settings.`);
  }
  return {
    toml: '\n'.repeat(open + 1) + lines.slice(open + 1, close).join('\n'),
    prose: lines
      .slice(close + 1)
      .join('\n')
      .trim(),
  };
}
