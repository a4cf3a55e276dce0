import { readFileSync, readdirSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';

const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
const projects = ['packages', 'apps'].flatMap((top) => readdirSync(top).map((name) => `${top}/${name}`));

/** The packages that a project's source imports, and those that it names in a string to load later. */
function importsOf(project, declared) {
  const sources = readdirSync(`${project}/src`, { recursive: true })
    .filter((file) => /(?<!\.generated)\.tsx?$/.test(file))
    .map((file) => readFileSync(`${project}/src/${file}`, 'utf8'));
  const imported = sources
    .flatMap((source) => ts.preProcessFile(source).importedFiles)
    .flatMap(({ fileName }) => /^(?!node:)(@[^/]+\/)?[^/.][^/]*/.exec(fileName)?.[0] ?? []);
  const named = declared.filter((name) => sources.some((source) => source.includes(`'${name}'`)));
  return [...new Set([...imported, ...named])].sort();
}

test.each(projects)('%s declares just what it imports', (project) => {
  const { dependencies, peerDependencies } = manifestOf(project);
  const declared = Object.keys({ ...dependencies, ...peerDependencies }).sort();
  expect(declared).toEqual(importsOf(project, declared));
});

test('the published package depends on what its projects do, at the same versions', () => {
  // The workspace's own packages are bundled, as are TensorFlow.js, ml-matrix and what runs in a browser.
  const isInstalled = ([name]) => !/^(@bellwether\/|@tensorflow\/|(ml-matrix|uplot)$)/.test(name);
  const needed = projects
    .filter((project) => project !== 'apps/dashboard')
    .flatMap((project) => Object.entries(manifestOf(project).dependencies ?? {}).filter(isInstalled));
  const published = Object.entries(manifestOf('.').dependencies).filter(([name]) => name !== '@types/node');
  expect(new Set(published.map(String))).toEqual(new Set(needed.map(String)));
});
