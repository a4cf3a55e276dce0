import { readdirSync } from 'node:fs';

/** The folders of the projects that make up the published package. */
export const PROJECTS = ['packages', 'apps'].flatMap((top) =>
  readdirSync(top).map((name) => `${top}/${name}`),
);
