import { GitGenError, throwIfCancelled } from '../errors.js';
import { untilAborted } from './abort.js';
import { defaultModel, isCloud } from './activation.js';
import { settingsFault } from './catalog.js';
import type { Target } from './choice.js';
import type { Endpoint } from './endpoint.js';
import { explainFault } from './explain.js';
import { Fault, withTimeLimit } from './fault.js';
import type { Answer, Job } from './job.js';
import { offlineProvider } from './offline.js';
import type { Provider } from './provider.js';
import { askWithRetries, type RetryPolicy } from './retry.js';
import type { Session } from './session.js';
import { Tally } from './tally.js';

/** One provider of a route, with all its tries. */
export class Leg {
  #provider: Provider | undefined;
  #announced = false;
  #unlocking: Promise<Endpoint> | undefined;

  constructor(
    private readonly session: Session,
    readonly target: Target,
    custom?: Provider,
  ) {
    this.#provider = custom;
  }

  async unlock(): Promise<void> {
    const { entry } = this.target;
    if (!entry.url || this.#provider) return;
    this.#unlocking ??= this.session.endpoint(entry);
    await this.#unlocking.catch(() => throwIfCancelled(this.session.host.signal));
  }

  /** A key command that failed in `unlock` is not run again at once, now without the terminal. */
  #endpoint(): Promise<Endpoint> {
    const endpoint = this.#unlocking ?? this.session.endpoint(this.target.entry);
    this.#unlocking = undefined;
    return endpoint;
  }

  async ask<Result>(job: Job<Result>, signal: AbortSignal): Promise<Answer<Result>> {
    const { entry } = this.target;
    const { host } = this.session;
    const started = host.now();
    const policy = this.#policy(signal);
    try {
      const { result, model } = await this.#answer(job, policy);
      const usage = policy.tally.usage(entry.settings);
      const routed = entry.type?.startsWith('openrouter') || !entry.url ? policy.tally.model : undefined;
      return { result, provider: entry.id, model: routed ?? model, usage, elapsedMs: host.now() - started };
    } catch (error) {
      throwIfCancelled(signal);
      if (!(error instanceof Fault)) throw error;
      throw explainFault(error, { entry, model: this.#provider?.model, env: host.env });
    }
  }

  #policy(signal: AbortSignal): RetryPolicy {
    const { config, host } = this.session;
    const { settings, type } = this.target.entry;
    return {
      attempts: type === 'offline' ? 1 : config.settings.retry_attempts,
      timeoutSeconds: config.settings.timeout,
      maxTokens: config.sampling.max_tokens ?? settings.max_tokens,
      temperature: config.sampling.temperature ?? settings.temperature,
      contextLength: settings.context_length,
      signal,
      reporter: host.reporter,
      tally: new Tally(),
    };
  }

  async #answer<Result>(job: Job<Result>, policy: RetryPolicy): Promise<{ result: Result; model?: string }> {
    this.#provider ??= await untilAborted(this.#open(policy.signal), policy.signal);
    const { model } = this.#provider;
    this.#announce(model);
    return { result: await askWithRetries(this.#provider, job, policy), model };
  }

  async #open(signal: AbortSignal): Promise<Provider> {
    const { entry, model } = this.target;
    const fault = settingsFault(entry);
    if (fault) throw fault;
    if (entry.type === 'offline') return offlineProvider(entry.id);
    if (entry.type === 'command')
      return (await import('./command.js')).commandProvider(entry, this.session.host);
    const endpoint = await this.#endpoint();
    if (model) return endpoint.provider(model);
    const hostsItsOwn = entry.local || entry.type === 'ollama';
    const { timeout } = this.session.config.settings;
    const first =
      hostsItsOwn &&
      defaultModel(await withTimeLimit(timeout, signal, (limited) => endpoint.listModels(limited)));
    if (first) return endpoint.provider(first);
    const pull = entry.type === 'ollama' ? 'Get one with `ollama pull <model>`, or name' : 'Name';
    const hint = `${pull} one with --model or \`git gen config set providers.${entry.id}.model <model>\`.`;
    throw new GitGenError('config', `${entry.id} has no model to use.`, hint);
  }

  #announce(model: string | undefined): void {
    const { id, type, url, local, settings } = this.target.entry;
    if (this.#announced || type === 'offline') return;
    this.#announced = true;
    const relayed = isCloud(model) && (local || type === 'ollama');
    const place = url && `${url.host}${relayed ? ", relayed to Ollama's cloud" : ''}`;
    const details = [model, place ?? settings.command?.[0]].filter(Boolean).join(' at ');
    this.session.host.reporter.notice(`Sending the diff to ${id}${details && ` (${details})`}.`);
  }
}
