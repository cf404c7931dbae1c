// The least that any such tool must do: read the diff, make one request, commit.
import { execFileSync } from 'node:child_process';
import { request } from 'node:http';

const diff = execFileSync('git', ['diff', '--cached'], { maxBuffer: 2 ** 30 }).toString('utf8', 0, 15_000);
request(`${process.env.OPENAI_BASE_URL}/chat/completions`, { method: 'POST' }, async (response) => {
  let reply = '';
  for await (const chunk of response) reply += chunk;
  execFileSync('git', ['commit', '--message', JSON.parse(reply).choices[0].message.content]);
}).end(JSON.stringify({ model: 'bench', messages: [{ role: 'user', content: diff }] }));
