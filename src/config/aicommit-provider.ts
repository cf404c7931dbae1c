import { isDeepStrictEqual } from 'node:util';
import { InvalidSetting, readSetting } from './keys.js';
import type { ProviderSettings, ProviderType } from './settings.js';
import { valuesOf } from './values-of.js';

/** A provider as aicommit describes one, in its file or on its command line. Nothing in it is checked yet. */
export interface AicommitProvider {
  readonly type: ProviderType;
  readonly api_key?: unknown;
  readonly url?: unknown;
  readonly model?: unknown;
  readonly max_tokens?: unknown;
  readonly temperature?: unknown;
}

/** aicommit's caps suit one short line. Five suggestions, or a model that reasons first, need this much. */
const SMALLEST_CAP = 2048;

export const CAP_NOTICE = `A token cap below ${SMALLEST_CAP} was left out: it would cut off the suggestions.`;

export function hasSmallCap({ max_tokens }: { readonly max_tokens?: unknown }): boolean {
  return Number(max_tokens ?? SMALLEST_CAP) < SMALLEST_CAP;
}

/** Throws `InvalidSetting` if the provider cannot be used. */
export function convertProvider(id: string, provider: AicommitProvider): ProviderSettings {
  const { type, api_key, url, model, temperature } = provider;
  const given = {
    type,
    base_url: url,
    model: type === 'openrouter-free' ? undefined : model,
    api_key,
    max_tokens: hasSmallCap(provider) ? undefined : provider.max_tokens,
    temperature,
  };
  const entries = Object.entries(given)
    .filter(([, value]) => (value ?? '') !== '')
    .map(([name, value]) => ({
      key: ['providers', id, name],
      value: readSetting(['providers', id, name], value),
    }));
  const settings = valuesOf(entries).providers[id] ?? {};
  if (type === 'openai-compatible' && !settings.base_url) {
    throw new InvalidSetting(
      'An OpenAI-compatible provider needs a URL',
      'Add --openai-compatible-api-url <url>.',
    );
  }
  return settings;
}

export function isSameProvider(one: ProviderSettings | undefined, other: ProviderSettings): boolean {
  return isDeepStrictEqual({ ...one }, { ...other });
}
