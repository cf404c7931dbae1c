/** What every bundle shares: the command, the library and the development tools. */
export const bundleOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  loader: { '.md': 'text' },
  logLevel: 'warning',
  // Bundled CommonJS dependencies still use __filename, and call require() for Node's own modules.
  define: { __filename: 'import.meta.url' },
  banner: {
    js: "import{createRequire as bundleRequire}from'node:module';const require=bundleRequire(import.meta.url);",
  },
};
