import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startModelServer } from '../../test/support/model-server.js';
import { openEditor } from './support/editor.js';
import { cleanShop, editedShop, gate, stagedShop } from './support/shop.js';

test('the button fills the box, and takes the text there as the draft', async () => {
  const server = await startModelServer({
    replies: [
      'Add refreshToken\n\nSessions ended too soon.',
      'Renew a token',
      'Keep users signed in',
      'Renew sessions',
    ],
  });
  const shop = stagedShop().configure(server.config('body = true')).write({ 'notes.txt': 'not staged\n' });
  const editor = await openEditor(shop);

  await editor.generateButton().click();
  await editor.expectBoxes('Add refreshToken\n\nSessions ended too soon.');
  expect(server.requests[0]?.user).toContain('refreshToken(token)');
  expect(server.requests[0]?.user).not.toContain('notes.txt');
  await expect.poll(() => editor.log()).toContain('test/test-model · 120 in, 15 out tokens');
  await editor.screenshot('filled');

  shop.configure(server.config());
  await editor.generateButton().click();
  await editor.expectBoxes('Renew a token');
  expect(server.requests[1]?.user).toContain('Add refreshToken');
  expect(server.requests[1]?.user).not.toContain('Sessions ended too soon');

  await editor.type('people were signed out at noon');
  await editor.page.keyboard.press('Control+Alt+G');
  await editor.expectBoxes('Keep users signed in');
  await editor.command('Generate Commit Message');
  await editor.expectBoxes('Renew sessions');
  expect(server.requests.map(({ user }) => user.includes('signed out at noon'))).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(shop.lastMessage()).toBe('Add login');
  expect(shop.git('status', '--short')).toBe('M  session.txt\n?? notes.txt');
});

test('a run can be cancelled, starts only once, and keeps what was typed meanwhile', async () => {
  const reply = gate();
  const server = await startModelServer({
    replies: [{ text: 'Add', finish: 'hold' }, { text: [reply.opened, 'Add refreshToken'] }],
  });
  const editor = await openEditor(stagedShop().configure(server.config()));

  await editor.generateButton().click();
  await expect.poll(() => server.requests.length).toBe(1);
  await editor.press('Writing a commit message', 'Cancel');
  await expect.poll(() => server.requests[0]?.abandoned).toBe(true);
  await editor.expectBoxes('');

  await editor.generateButton().click();
  await expect.poll(() => server.requests.length).toBe(2);
  await editor.type('my own words');
  await editor.generateButton().click();
  await expect.poll(() => editor.log()).toContain('is already being written');
  await editor.screenshot('progress');
  reply.open();
  await editor.notification('The commit box changed meanwhile');
  expect(await editor.boxes()).toEqual(['my own words']);
  await editor.press('The suggestion is: Add refreshToken', 'Use It');
  await editor.expectBoxes('Add refreshToken');
  expect(server.requests).toHaveLength(2);
  expect(editor.log()).not.toContain('[error]');
});

test('each repository of a workspace gets its own message', async () => {
  const server = await startModelServer({
    replies: [
      ({ user }) =>
        `${user.includes('cart.txt') ? 'Add the cart' : 'Add refreshToken'}, take ${server.requests.length}`,
    ],
  });
  const shop = stagedShop().configure(server.config());
  const cart = shop.path('../cart');
  renameSync(cleanShop().stage({ 'cart.txt': 'total\n' }).root, cart);
  const editor = await openEditor(shop, {
    folders: [cart, shop.root],
    settings: { 'scm.repositories.sortOrder': 'name', 'scm.inputMaxLineCount': 1 },
  });

  await editor.generateButton('repo').click();
  await editor.expectBoxes('', 'Add refreshToken, take 1');
  await editor.generateButton('cart').click();
  await editor.expectBoxes('Add the cart, take 2', 'Add refreshToken, take 1');

  await editor.command('Generate Commit Message');
  await editor.expectRows('cart', 'repo');
  await editor.pick('repo');
  await editor.expectBoxes('Add the cart, take 2', 'Add refreshToken, take 3');

  await editor.page.locator('.scm-view .monaco-list-row[aria-label^="session.txt"] .label-name').click();
  await editor.page.locator('.editor-instance .view-line', { hasText: 'refreshToken' }).click();
  await editor.command('Generate Commit Message');
  await editor.expectBoxes('Add the cart, take 2', 'Add refreshToken, take 4');

  await editor.focusBox(0);
  await editor.page.keyboard.press('Control+Alt+G');
  await editor.expectBoxes('Add the cart, take 5', 'Add refreshToken, take 4');
});

test.each([
  [{}, 'all changes, new files included', true],
  [{ 'git.smartCommitChanges': 'tracked' }, 'the changes to tracked files', false],
  [{ 'git.untrackedChanges': 'separate' }, 'the changes to tracked files', false],
])('with nothing staged it describes the smart commit of %j', async (settings, scope, hasNewFile) => {
  const server = await startModelServer({ replies: ['Add refreshToken'] });
  const shop = editedShop().configure(server.config()).write({ 'notes.txt': 'new\n' });
  const editor = await openEditor(shop, { settings });

  await editor.generateButton().click();
  await editor.expectBoxes('Add refreshToken');
  await editor.notification(`Nothing is staged, so this describes what a smart commit would take: ${scope}.`);
  expect(server.requests[0]?.user).toContain('refreshToken(token)');
  expect(server.requests[0]?.user.includes('notes.txt')).toBe(hasNewFile);
  expect(shop.git('status', '--short')).toBe(' M session.txt\n?? notes.txt');
});

test("a clean tree has nothing to describe, and a merge keeps git's message", async () => {
  const server = await startModelServer({ replies: ['Add the cart'] });
  const shop = cleanShop().configure(server.config());
  const editor = await openEditor(shop);

  await editor.generateButton().click();
  await editor.notification('There is nothing to describe');
  expect(await editor.boxes()).toEqual(['']);

  shop.git('switch', '--quiet', '--create', 'cart');
  shop.commit('Add a total', { 'cart.txt': 'total\n' }).git('switch', '--quiet', 'main');
  shop.git('merge', '--no-ff', '--no-commit', 'cart');
  await editor.command('Git: Refresh');
  await editor.expectBoxes("Merge branch 'cart'");
  await editor.generateButton().click();
  await editor.notification('This is the message that git prepared');
  expect(await editor.boxes()).toEqual(["Merge branch 'cart'"]);
  expect(server.requests).toEqual([]);

  await editor.generateButton().click();
  await editor.expectBoxes('Add the cart');
});

test("a provider's error is a notification, and the draft is never lost", async () => {
  const server = await startModelServer({
    replies: [{ status: 500, message: 'Overloaded, [retry](command:git.commitAll)' }],
  });
  const editor = await openEditor(stagedShop().configure(server.config('retry_attempts = 1')));

  await editor.type('my draft');
  await editor.generateButton().click();
  const error = await editor.notification('Overloaded');
  expect(error.text).toContain('Try again later; the provider "offline" works meanwhile.');
  expect(error.links).toBe(0);
  expect(await editor.boxes()).toEqual(['my draft']);
  await editor.screenshot('error');
  await editor.press('Overloaded', 'Show Log');
  await editor.page.locator('.panel .view-line', { hasText: 'Overloaded' }).first().waitFor();

  server.reply('Add refreshToken');
  await editor.generateButton().click();
  await editor.expectBoxes('Add refreshToken');
  await editor.focusBox();
  await editor.page.keyboard.press('Control+Z');
  await editor.expectBoxes('my draft');
});
