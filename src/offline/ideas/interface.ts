import { addedLines, captures } from '../clues.js';
import { type Evidence, findIn } from '../evidence.js';
import { type Idea, idea, leadingLists, phrases } from '../idea.js';
import { at, isCompound, isTelling } from '../names.js';

const FLAG = /(?:option|argument|flag|arg)\w{0,12}\((?:["']-\w["'], )?["'](?:-\w, )?(--[a-z][\w-]+)/i;
const ROUTE =
  /^@?(?:app|router|server|api|bp|mux|http)\.(?:get|post|put|patch|delete|route|HandleFunc)\(["'](\/[\w/:{}<>.-]*)["']/;
const FIELD = /^(?:(?:pub|readonly|public) ){0,2}([A-Za-z_]\w*)(?:\??: \S| +[\w*[\].]+ +`)/;
const IMPLEMENTATION = /^impl(?:<[^>]*>)? (?:\w+::){0,3}(\w+)\S* for &?(\w+)/;

/** Options, routes, fields, parameters and implemented traits: what a feature adds besides declarations. */
export function interfaceIdeas(evidence: Evidence): Idea[] {
  const { clues, files } = evidence;
  const isNew = (name: string) => !clues.removed.some((line) => line.includes(name));
  const flags = captures(clues.added, FLAG).slice(0, 10).filter(isNew);
  const routes = captures(clues.added, ROUTE).slice(0, 10).filter(isNew);
  const traits = clues.added.flatMap((line) => {
    const [, trait = '', target] = IMPLEMENTATION.exec(line) ?? [];
    return target && !clues.removed.some((old) => old.includes(` ${trait}`)) ? `${trait} for ${target}` : [];
  });
  const newTypes = findIn(files, 'added', ({ kind }) => kind === 'type');
  return [
    ...idea(0.85, phrases('add', leadingLists(flags), flags.length > 1 ? 'options' : 'option'), {
      type: 'feat',
    }),
    ...idea(0.88, phrases('add', leadingLists(routes), routes.length > 1 ? 'routes' : 'route'), {
      type: 'feat',
    }),
    ...idea(newTypes.count > 0 ? 0.4 : 0.8, phrases('implement', leadingLists(traits))),
    ...fieldIdeas(evidence),
    ...propertyIdeas(evidence),
    ...parameterIdeas(evidence),
  ];
}

function fieldIdeas({ files, clues }: Evidence): Idea[] {
  return files.slice(0, 10).flatMap(({ file, complete }) =>
    (complete ? file.hunks : []).flatMap(({ context, lines }) => {
      const first = lines.findIndex((line) => line[0] !== ' ');
      const header = [context, ...lines.slice(0, first).map((line) => line.slice(1))].findLast((line) =>
        /^\S/.test(line),
      );
      const owner = /^(?:export |pub )?(?:(?:interface|struct) (\w+)|type (\w+) (?:struct|= \{))/.exec(
        header ?? '',
      );
      const end = lines.findIndex((line, index) => index >= first && /^.\S/.test(line));
      const own = lines.slice(first, end < 0 ? undefined : end).filter((line) => line[0] === '+');
      const fields = captures(
        own.map((line) => line.slice(1, 200).trim()),
        FIELD,
      ).filter((name) => clues.gained.has(name));
      return owner
        ? idea(
            0.66,
            phrases('add', leadingLists(fields), `to ${owner[1] ?? owner[2]}`).filter((text) =>
              text.includes(' to '),
            ),
          )
        : [];
    }),
  );
}

/** A new property that the change goes on to use, or to document, is mostly what it is about. */
function propertyIdeas({ facts, files, clues }: Evidence): Idea[] {
  const names = captures(clues.added, FIELD).filter((name) => clues.gained.has(name) && isTelling(name));
  const guide = addedLines(facts.files.filter(({ file }) => file.kind === 'docs')).join('\n');
  const documented = names.slice(0, 20).filter((name) => guide.includes(`${name}\``));
  const used = names
    .slice(0, 20)
    .filter((name) => isCompound(name) && clues.added.filter((line) => line.includes(name)).length > 2);
  const say = (found: readonly string[]) => phrases('add', leadingLists(found), at('to', files));
  return [...idea(0.9, say(documented)), ...idea(0.57, say(used))];
}

function parameterIdeas({ files, clues }: Evidence): Idea[] {
  return clues.replacements.slice(0, 20).flatMap(({ from, to, after }) => {
    const name = from === '' ? /^(?:, )?(\w{3,})(?:\??:|=|$| \w)/.exec(to)?.[1] : undefined;
    const owner = /\b(?:def|function|fn|func) (?:\([^()]*\) )?(\w+)\([^()]*$/.exec(after)?.[1];
    const known = files.some(({ items }) => items.some((item) => item.name === owner));
    return idea(0.58, [name && known && `add ${name} parameter to ${owner}`]);
  });
}
