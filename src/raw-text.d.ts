/** Prompt templates are imported as text and bundled, so that a run reads no file for them. */
declare module '*.md?raw' {
  const text: string;
  export default text;
}
