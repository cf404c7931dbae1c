import type { CommandDefinition, Handler, OptionTable } from '../definition.js';
import { fishCompletion } from '../manual/fish.js';
import { bashCompletion, zshCompletion } from '../manual/posix.js';

export function completionOf(root: CommandDefinition): Handler<OptionTable> {
  return async ({ args: [shell] }, context) => {
    const script = shell === 'fish' ? fishCompletion : shell === 'zsh' ? zshCompletion : bashCompletion;
    context.print(script(root));
  };
}
