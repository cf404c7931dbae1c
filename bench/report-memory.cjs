// Preloaded into a tool, to note its peak memory in KB. Linux's getrusage would count the parent's too.
const { appendFileSync, existsSync, readFileSync } = require('node:fs');

process.on('exit', () => {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peak = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  appendFileSync(process.env.BENCH_MEMORY_FILE, `${peak}\n`);
});
