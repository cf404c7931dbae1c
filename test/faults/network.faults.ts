import { createServer, type ServerResponse, STATUS_CODES } from 'node:http';
import { describe, expect, test } from 'vitest';
import { listen } from '../support/model-server/listen.js';
import type { Wire } from '../support/model-server/wire.js';
import { DIALECTS, type DialectName, WIRES } from '../support/model-server.js';
import { workInProgress } from './aftermath.js';

type Misbehaviour = (response: ServerResponse, wire: Wire) => unknown;

function begin(response: ServerResponse, wire: Wire): ServerResponse {
  response.writeHead(200, { 'content-type': wire.contentType });
  response.write(wire.opening('test-model', 1) + wire.text('feat: add a gree', 'test-model'));
  return response;
}

function repeat(response: ServerResponse, piece: string, everyMs: number): void {
  const timer = setInterval(() => response.writableNeedDrain || response.write(piece), everyMs);
  response.on('close', () => clearInterval(timer));
}

const MISBEHAVIOURS: Record<string, Misbehaviour> = {
  'a reset before the headers': (response) => response.socket?.resetAndDestroy(),
  'a reset in the reply': (response, wire) =>
    begin(response, wire).write('', () => response.socket?.resetAndDestroy()),
  'a stall before the headers': () => {},
  'a stall in the reply': begin,
  'endless keep-alives': (response, wire) =>
    repeat(begin(response, wire), wire.contentType.includes('event-stream') ? ': alive\n\n' : '\n', 20),
  'endless reasoning': (response, wire) =>
    repeat(begin(response, wire), wire.reasoning('hm', 'test-model'), 20),
  'endless text': (response, wire) =>
    repeat(begin(response, wire), wire.text('word '.repeat(9999), 'test-model'), 1),
  'an endless line': (response, wire) => repeat(begin(response, wire), 'x'.repeat(99_999), 1),
  'an endless error': (response) => repeat(response.writeHead(500), 'x'.repeat(99_999), 1),
  'a stalled error': (response) => response.writeHead(500).write('{'),
  'an end without a finish': (response, wire) => begin(response, wire).end(),
  'an error in the stream': (response, wire) => begin(response, wire).end(wire.errorEvent('Overloaded')),
  'broken JSON': (response, wire) => begin(response, wire).end('data: {"a":\n\n'),
  'JSON of another shape': (response, wire) =>
    begin(response, wire).end('data: null\n\ndata: {"choices":7}\n\n'),
  'a web page': (response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>Log in</h1>'),
  'binary noise': (response) => response.end(Buffer.from(Array.from({ length: 9999 }, (_, at) => at * 31))),
  'a body shorter than its length': (response) =>
    response.writeHead(200, { 'content-length': 999 }).write('{', () => response.socket?.end()),
  'something other than HTTP': (response) => response.socket?.end('220 ready\r\n'),
};

async function expectCleanFailure(dialect: DialectName, misbehave: Misbehaviour): Promise<void> {
  const { box, server, config, expectUntouched, expectNextRunWorks } = await workInProgress(dialect);
  const faulty = createServer((request, response) =>
    request.resume().on('end', () => misbehave(response, WIRES[dialect])),
  );
  const origin = `http://127.0.0.1:${await listen(faulty)}`;
  box.write({ '../faulty.toml': `timeout = 0.4\n${config.replace(server.origin, origin)}` });
  const outcome = await box.run(['--add', '--push'], { env: { GITGEN_CONFIG: box.path('../faulty.toml') } });
  expect(outcome).toEqual({ code: 4, stdout: '', stderr: expect.stringMatching(/^error: .{20,600}\n$/m) });
  expectUntouched();
  await expectNextRunWorks();
}

describe.each(DIALECTS)('%s', (dialect) => {
  test.each(Object.entries(MISBEHAVIOURS))('%s', (_, misbehave) => expectCleanFailure(dialect, misbehave));
});

test.each(Object.keys(STATUS_CODES).map(Number))('status %i', (status) =>
  expectCleanFailure(DIALECTS[status % DIALECTS.length] ?? 'openai', (response, wire) =>
    response.writeHead(status, { location: '/again' }).end(JSON.stringify(wire.errorBody(status, 'No'))),
  ),
);
