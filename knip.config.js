import manifest from './package.json' with { type: 'json' };

/** Users import the published names, so the list of them is read as a program that does. */
const importEach = (list) =>
  [...list.matchAll(/^bellwether\/(\S+) (?:type )?(\w+)$/gm)]
    .map(([, entry, name], at) => `import { ${name} as name${at} } from '../src/${entry}.js'; name${at};`)
    .join('\n');

const project = {
  entry: ['src/{index,main}.{ts,tsx}', 'src/**/browser/main.ts', 'src/**/*.worker.ts', 'bench/*.ts'],
  project: ['{src,test,bench}/**/*.{ts,tsx}'],
  includeEntryExports: true,
};

export default {
  compilers: { txt: importEach },
  ignoreExportsUsedInFile: { interface: true, type: true },
  // A pool of threads calls a worker's exports, and wants one of them as the default too.
  ignoreIssues: { '**/*.worker.ts': ['exports', 'duplicates'] },
  workspaces: {
    '.': {
      entry: ['examples/*'],
      project: ['*.js', 'examples/*'],
      // The bundle needs these, and a test holds them to the projects' own lists. The page uses Preact.
      ignoreDependencies: [...Object.keys(manifest.dependencies), 'preact'],
    },
    '{packages,apps,tools}/*': project,
    'packages/bellwether': {
      ...project,
      entry: ['test/exported-names.txt'],
      project: [...project.project, 'test/*.txt'],
    },
    'tools/bench': { ...project, entry: ['src/{main,dashboard,reader,scaling}.ts'] },
    // The compiler runs as a command.
    'tools/build': {
      entry: ['*.js', 'src/{bundle,check-package,declarations,generate}.ts'],
      ignoreDependencies: ['assemblyscript'],
    },
  },
};
