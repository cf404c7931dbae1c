import { PROVIDER_SETTINGS, SETTINGS } from '../../config/settings.js';
import { type CommandDefinition, command, toggle, valued } from '../definition.js';
import { json, modelOptions, verbose } from './shared-options.js';

export const plainOptions = { json, verbose };

export const addOptions = {
  type: valued('--type <type>', 'Wire dialect; a built-in id needs none', PROVIDER_SETTINGS.type.read),
  baseUrl: valued('--base-url <url>', 'Endpoint', PROVIDER_SETTINGS.base_url.read),
  model: valued('--model <model>', 'Model', PROVIDER_SETTINGS.model.read),
  apiKeyEnv: valued('--api-key-env <name>', 'Environment variable that holds the key', String),
  apiKeyStdin: toggle('--api-key-stdin', 'Read the key from stdin and save it'),
  maxTokens: modelOptions.maxTokens,
  temperature: modelOptions.temperature,
  ...plainOptions,
};

export const modelListOptions = {
  provider: valued(
    '--provider <id>',
    'Only this provider, active or not',
    SETTINGS.provider.read,
    'provider',
  ),
  noCache: toggle('--no-cache', 'Fetch the lists even if they are cached'),
  ...plainOptions,
};

export const unjailOptions = { all: toggle('--all', 'Release every model'), ...plainOptions };

const providerId = { name: '<id>', about: "The provider's id", completes: 'provider' } as const;
const providers = () => import('../commands/providers/manage.js');
const health = () => import('../commands/model-health.js');

export const providerCommands: readonly CommandDefinition[] = [
  command({
    name: 'providers',
    about: 'Manage the providers that write messages',
    subcommands: [
      command({
        name: 'list',
        about: 'Show every provider, and which one is chosen',
        options: plainOptions,
        isDefault: true,
        load: async () => (await providers()).list,
      }),
      command({
        name: 'add',
        about: 'Add or update a provider; without options, step by step',
        arguments: [{ ...providerId, name: '[id]', about: 'A built-in id, or a name of your own' }],
        options: addOptions,
        examples: [
          ['git gen providers add', 'Enter a key, pick a model and test it'],
          ['pass show openai | git gen providers add openai --api-key-stdin', 'Save a key from a script'],
          [
            'git gen providers add work --base-url https://llm.example.com/v1 --model qwen3 --api-key-env WORK_KEY',
            'Add an OpenAI-compatible server',
          ],
        ],
        load: async () => (await import('../commands/providers/add.js')).add,
      }),
      command({
        name: 'use',
        about: 'Choose the provider to use from now on',
        arguments: [providerId],
        options: plainOptions,
        load: async () => (await providers()).use,
      }),
      command({
        name: 'remove',
        about: "Remove a provider's settings and saved key",
        arguments: [providerId],
        options: plainOptions,
        load: async () => (await providers()).remove,
      }),
    ],
  }),
  command({
    name: 'models',
    about: 'List models; see and reset the health of the free ones',
    subcommands: [
      command({
        name: 'list',
        about: 'Show the models of the active providers, with context and price',
        options: modelListOptions,
        isDefault: true,
        examples: [['git gen models list --provider openrouter-free', 'See the free models, best first']],
        load: async () => (await import('../commands/model-list.js')).list,
      }),
      command({
        name: 'status',
        about: 'Show which free models are jailed, and why',
        options: plainOptions,
        load: async () => (await health()).status,
      }),
      command({
        name: 'unjail',
        about: 'Let a jailed or blacklisted model be tried again',
        arguments: [{ name: '[id]', about: "The model's id" }],
        options: unjailOptions,
        load: async () => (await health()).unjail,
      }),
    ],
  }),
];
