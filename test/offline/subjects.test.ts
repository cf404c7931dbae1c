import { expect, test } from 'vitest';
import { numbered, staged } from '../change/support.js';
import { changeOf, changeWith, editedFile, type Sketch } from '../facts/support.js';
import { Sandbox } from '../support/sandbox.js';
import { NEW_FUNCTION, suggestions } from './support.js';

const inFunction = (body: string) => `export function checkout(cart) {\n${body}\n  pay(cart);\n}`;
const dependencies = (lines: string) => ({ 'package.json': `{\n"dependencies": {\n${lines}\n}\n}` });
const WORKFLOW = '.github/workflows/release.yml';

test.each<[string, Sketch]>([
  ['feat: add refreshToken to session', NEW_FUNCTION],
  [
    'feat: add refreshToken to session',
    { ...NEW_FUNCTION, 'test/session.test.js': "+test('refreshes a token', () => ok(refreshToken('a')));" },
  ],
  [
    'feat: add --dry-run option',
    { 'cli.py': 'def main():\n+    parser.add_argument("--dry-run")\n    run()' },
  ],
  ['feat: add Cart', { 'src/tools/cart.ts': '+export class Cart {\n+  items = [];\n+}' }],
  ['fix: check isEmpty in checkout', { 'cart.js': inFunction('+  if (cart.isEmpty) return;') }],
  [
    'fix: reject an empty cart',
    {
      'cart.js': inFunction('+  if (!cart.length) fail();'),
      'cart.test.js': "run();\n+it('should reject an empty cart', () => {\n+  check();\n+});",
    },
  ],
  [
    'fix: fix rounding of totals',
    {
      'cart.js': inFunction('-  a(1);\n+  a(2);'),
      'CHANGELOG.md': '# Next\n+- Fixed rounding of totals (#12)',
    },
  ],
  [
    'feat: add currency to cart',
    { 'cart.py': 'class Cart:\n+    currency: str', 'README.md': '# Shop\n+Set `currency` to pay in euros.' },
  ],
  [
    'fix: update cart for negative prices',
    {
      'cart.py': 'def total():\n-    a + b\n+    a - b',
      'test_cart.py': 'x\n+def test_cart_negative_prices():\n+    pass',
    },
  ],
  ['feat: add /health route', { 'app.js': "start();\n+app.get('/health', (req, res) => res.end());" }],
  ['feat: add .card to app.css', { 'app.css': 'a {}\n+.card {\n+  margin: 0;\n+}' }],
  [
    'fix: change color from red to blue in .button',
    { 'app.css': '.button {\n-  color: red;\n+  color: blue;\n}' },
  ],
  [
    'fix: replace "Hello" with "Welcome" in index.html',
    { 'index.html': '-<h1>Hello</h1>\n+<h1>Welcome</h1>' },
  ],
  [
    'fix: change retries from 3 to 5 in checkout',
    { 'cart.js': inFunction('-  retries = 3;\n+  retries = 5;') },
  ],
  [
    'chore: set up the project',
    { 'go.mod': '+module shop', 'main.go': '+package main', 'README.md': '+# Shop' },
  ],
  ['refactor: rename shut to close', { 'door.js': '-function shut() {\n+function close() {\n  pull();\n}' }],
  ['refactor: remove knock from door', { 'door.py': 'import os\n-def knock():\n-    tap()' }],
  ['style: reformat cart.js', { 'cart.js': '-pay(a,b);\n+pay(a, b);' }],
  ['docs: describe proxy settings', { 'README.md': '# Shop\n+\n+## Proxy settings\n+\n+Set one.' }],
  ['docs: fix typo in README', { 'README.md': '-We recieve orders.\n+We receive orders.' }],
  ['docs: update link in README', { 'README.md': '-See https://a.example/old\n+See https://a.example/new' }],
  ['docs: add comment to checkout', { 'cart.js': inFunction('+  // Cards only.') }],
  ['docs: add release notes for 1.3.0', { 'CHANGELOG.md': '+## 1.3.0\n+### Cart\n+- a\n+- b\n## 1.2.0' }],
  ['test: cover empty cart', { 'tests/test_cart.py': 'import cart\n+def test_empty_cart():\n+    pass' }],
  ['build(deps): bump undici from 7.1.0 to 7.2.0', dependencies('-"undici": "^7.1.0"\n+"undici": "^7.2.0"')],
  [
    'build(deps): downgrade undici from 7.10.0 to 7.9.0',
    dependencies('-"undici": "7.10.0"\n+"undici": "7.9.0"'),
  ],
  ['build(deps): replace chalk with kleur', dependencies('-"chalk": "5.0.0"\n+"kleur": "4.0.0"')],
  ['chore: bump version to 1.3.0', { 'Cargo.toml': '[package]\n-version = "1.2.0"\n+version = "1.3.0"' }],
  ['chore: ignore coverage/', { '.gitignore': 'dist/\n+coverage/' }],
  ['ci: add release workflow', { [WORKFLOW]: '+on: push' }],
  [
    'ci: bump actions/cache from v3 to v4',
    { [WORKFLOW]: '-- uses: actions/cache@v3\n+- uses: actions/cache@v4' },
  ],
])('%s', async (subject, sketch) => {
  expect(suggestions(await changeOf(sketch))[0]).toBe(subject);
});

test('changes without lines: a move, a mode, a binary and a submodule', async () => {
  const box = new Sandbox().commit('start', { 'a.js': numbered(5), 'run.sh': 'run\n' });
  const after = async (...args: string[]) => {
    box.git(...args);
    const [first] = suggestions(await staged(box));
    box.git('reset', '--quiet');
    return first;
  };
  box.write({ 'logo.png': Buffer.from([0, 1, 2]) });
  expect(await after('update-index', '--chmod=+x', 'run.sh')).toBe('chore: make run.sh executable');
  expect(await after('add', 'logo.png')).toBe('chore: add logo.png');
  expect(await after('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},ui`)).toBe(
    'build: add ui submodule',
  );
  expect(await after('mv', 'a.js', 'b.js')).toBe('refactor: rename a.js to b.js');
});

test('withheld content is described by its names alone', async () => {
  const box = new Sandbox().stage({ 'plan.js': 'export function takeOver() {}\n' });
  const messages = suggestions(await staged(box, { namesOnly: true }));
  expect(messages[0]).toBe('feat: add plan.js');
  expect(messages.join()).not.toContain('takeOver');
});

test('an edit is never called an addition or a removal', async () => {
  const change = await changeOf({
    'door.js': '-export function open(a) {\n+export function open(b) {\n  push();\n}',
  });
  expect(suggestions(change).join('\n')).not.toMatch(/: (?:add|remove|rename) /);
});

test('thousands of files and endless names still give a short subject', () => {
  const many = Array.from({ length: 5000 }, (_, index) => editedFile(`src/ui/m${index}.css`, ['-a', '+b']));
  expect(suggestions(changeWith(many))[0]).toMatch(/: update m0\.css, m1\.css and 4998 more in ui$/);
  const [cut = ''] = suggestions(changeWith([editedFile(`${'n'.repeat(200)}\x1b[31m.css`, ['+b'])]));
  expect(cut).toMatch(/: update n+…$/);
  expect(cut).toHaveLength(72);
});

test('edits all over a folder name the folder, and no declaration from it', () => {
  const files = Array.from({ length: 100 }, (_, index) => {
    const file = editedFile(`src/prices/f${index}.ts`, [
      `-const value${index} = a(b);`,
      `+const value${index} = [];`,
    ]);
    return index < 3 ? file : { ...file, hunks: [], partial: true };
  });
  expect(suggestions(changeWith(files))[0]).toMatch(/: update f0\.ts, f1\.ts and 98 more in prices$/);
});
