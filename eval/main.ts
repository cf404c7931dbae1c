import { reportFailure } from '../src/cli/failure.js';
import { processContext } from '../src/cli/process-context.js';
import { evaluate } from './run.js';

const args = process.argv.slice(2);
const context = processContext(false);
try {
  // npm runs a script in the project's root, and says here where the user typed the paths.
  await evaluate(args, { ...context, cwd: context.env.INIT_CWD ?? context.cwd });
} catch (error) {
  const interrupted = context.signal.aborted;
  process.exitCode = reportFailure(error, { json: args.includes('--json'), verbose: true, interrupted });
}
