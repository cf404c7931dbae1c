import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    deadEndUrl: string;
  }
}

/** Builds the command, and starts a server that hangs up on everyone, to stand in for an absent Ollama. */
export default async function setup(project: TestProject) {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  const deadEnd = createServer((socket) => socket.resetAndDestroy()).listen(0, '127.0.0.1');
  await once(deadEnd, 'listening');
  project.provide('deadEndUrl', `http://127.0.0.1:${(deadEnd.address() as AddressInfo).port}`);
  return () => void deadEnd.close();
}
