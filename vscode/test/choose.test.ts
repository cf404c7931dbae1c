import { expect, test } from 'vitest';
import { startModelServer } from '../../test/support/model-server.js';
import { openEditor } from './support/editor.js';
import { gate, stagedShop } from './support/shop.js';

const ACTIONS = ['Regenerate', 'Refine…'];
const FIRST = ['Add refreshToken', 'Let a session renew its token', 'Keep users signed in'];
const SECOND = ['Renew sessions', 'Sign a token anew', 'Extend a login'];
const INSTRUCTION = 'What should change?';

test('the quick pick fills as messages arrive, regenerates and refines', async () => {
  const rest = gate();
  const server = await startModelServer({
    replies: [
      { text: [`${FIRST[0]}\n---\nLet a session `, rest.opened, `renew its token\n---\n${FIRST[2]}`] },
      SECOND.join('\n---\n'),
      { status: 500, message: 'Overloaded' },
      'Renew a $(check) token',
    ],
  });
  const shop = stagedShop().configure(server.config('count = 3\nretry_attempts = 1'));
  const editor = await openEditor(shop);

  await editor.command('Choose Commit Message…');
  await editor.expectRows('Add refreshToken', ...ACTIONS);
  rest.open();
  await editor.expectRows(...FIRST, ...ACTIONS);
  await editor.screenshot('choose');

  await editor.pick('Regenerate');
  await editor.expectRows(...SECOND, ...FIRST, ...ACTIONS);
  expect(server.requests[1]?.user).toContain('Keep users signed in');

  await editor.pick('Refine…');
  await editor.expectRows(...SECOND, ...FIRST);
  await editor.pick('Renew sessions');
  await editor.answer(INSTRUCTION, 'make it fail');
  await expect.poll(() => editor.log()).toContain('Overloaded');
  await editor.expectRows(...SECOND, ...FIRST, ...ACTIONS);

  await editor.row('Sign a token anew').hover();
  await editor.row('Sign a token anew').getByLabel('Refine This Message').click();
  await editor.answer(INSTRUCTION, 'use the verb renew');
  await editor.expectRows('Renew a $(check) token', ...SECOND, ...FIRST, ...ACTIONS);
  expect(server.requests[3]?.user).toMatch(/Sign a token anew[\s\S]*use the verb renew/);
  await editor.screenshot('refined');

  await editor.page.keyboard.press('Enter');
  await editor.expectBoxes('Renew a $(check) token');
  expect(shop.lastMessage()).toBe('Add login');
});

test('closing the quick pick, or taking an early message, stops the request', async () => {
  const server = await startModelServer({
    replies: [{ text: 'Add refreshToken\n---\nLet a session ', finish: 'hold' }],
  });
  const editor = await openEditor(stagedShop().configure(server.config()));
  await editor.type('signed out at noon');

  await editor.command('Choose Commit Message…');
  await editor.expectRows('Add refreshToken', ...ACTIONS);
  await editor.page.keyboard.press('Escape');
  await expect.poll(() => server.requests[0]?.abandoned).toBe(true);
  expect(await editor.boxes()).toEqual(['signed out at noon']);

  await editor.command('Choose Commit Message…');
  await editor.pick('Add refreshToken');
  await editor.expectBoxes('Add refreshToken');
  await expect.poll(() => server.requests[1]?.abandoned).toBe(true);
  expect(server.requests[1]?.user).toContain('signed out at noon');
  expect(editor.log()).not.toContain('[error]');
});
