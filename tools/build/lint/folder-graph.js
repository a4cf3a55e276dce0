import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

const stem = (file) => file.replace(/\.[jt]sx?$/, '');

/**
 * An import as an edge between two siblings: the folders or files at which the two paths part.
 * From `a/b/c.ts` to `a/d/e.ts` is from `a/b/` to `a/d/`. Paths are relative to a project's `src/`.
 */
export function edgeOf(file, specifier) {
  const paths = [file, posix.join(posix.dirname(file), specifier)].map((path) => stem(path).split(/(?<=\/)/));
  const depth = paths[0].findIndex((part, at) => part !== paths[1][at]);
  return paths.map((parts) => parts.slice(0, depth + 1).join(''));
}

/** The siblings that each folder and file under `src` imports, types included. */
export function readGraph(src) {
  const graph = new Map();
  for (const file of readdirSync(src, { recursive: true })) {
    if (!/(?<!\.generated)\.tsx?$/.test(file)) continue;
    const { importedFiles } = ts.preProcessFile(readFileSync(`${src}/${file}`, 'utf8'));
    for (const { fileName } of importedFiles.filter((each) => each.fileName.startsWith('.'))) {
      const [from, to] = edgeOf(file.replaceAll('\\', '/'), fileName);
      graph.set(from, (graph.get(from) ?? new Set()).add(to));
    }
  }
  return graph;
}

/** The shortest chain of imports between two siblings, if there is one. */
export function routeBetween(graph, from, to) {
  const routes = new Map([[from, [from]]]);
  for (const [last, route] of routes) {
    if (last === to) return route;
    for (const next of graph.get(last) ?? []) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
  return undefined;
}
