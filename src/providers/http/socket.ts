import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';

const CONNECT_TIMEOUT_MS = 10_000;
/** Servers and routers drop a connection that stays silent, not always with a word. */
const IDLE_TIMEOUT_MS = 20_000;

/** Connects with Node's own modules, so that the handshake runs while undici loads, or spares loading it. */
export async function openSocket(url: URL, signal: AbortSignal): Promise<Socket> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'https:';
  const options = { host, port: Number(url.port || (secure ? 443 : 80)), signal, autoSelectFamily: true };
  const socket = secure
    ? (await import('node:tls')).connect({
        ...options,
        servername: isIP(host) ? undefined : host,
        ALPNProtocols: ['http/1.1'],
      })
    : connect(options);
  socket.setNoDelay(true).setTimeout(CONNECT_TIMEOUT_MS);
  socket.on('error', () => {});
  socket.on('timeout', () => socket.destroy(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' })));
  await once(socket, secure ? 'secureConnect' : 'connect');
  return socket.setTimeout(IDLE_TIMEOUT_MS).unref();
}

/** Readies a socket from `openSocket` for a request, unless the server has closed it or spoken out of turn. */
export function claimSocket(socket: Socket): Socket | undefined {
  if (socket.readyState === 'open' && socket.readableLength === 0) return socket.setTimeout(0).ref();
  socket.destroy();
  return undefined;
}
