import { edgeOf, readGraph, routeBetween } from './folder-graph.js';

/** One run of the linter reads a project once. An editor's runs on, and must see changes. */
const GRAPH_LIFE_MS = 30_000;
const graphs = new Map();

function graphOf(src) {
  if (!(graphs.get(src)?.until > Date.now()))
    graphs.set(src, { graph: readGraph(src), until: Date.now() + GRAPH_LIFE_MS });
  return graphs.get(src).graph;
}

/** An ESLint rule: a project's folders import each other one way, and in the order given, if one is. */
export const layers = {
  meta: {
    type: 'problem',
    schema: [{ type: 'array', items: { type: 'string' } }],
    messages: {
      cycle: 'This import closes a cycle: {{cycle}}.',
      order: '{{from}} comes before {{to}}, and may not import it.',
      unplaced: 'Give {{from}} its place among the layers in eslint.config.js.',
    },
  },
  create(context) {
    const [order] = context.options;
    const [, src, file] = /^(.*\/src)\/(.*)$/.exec(context.filename.replaceAll('\\', '/'));

    function check({ source: node }) {
      if (!node?.value?.startsWith('.')) return;
      const [from, to] = edgeOf(file, node.value);
      const isTop = !/\/./.test(from);
      if (order && isTop && order.includes(from)) {
        if (order.indexOf(to) > order.indexOf(from))
          return context.report({ node, messageId: 'order', data: { from, to } });
      } else if (order && isTop && from.endsWith('/'))
        return context.report({ node, messageId: 'unplaced', data: { from } });

      const back = routeBetween(graphOf(src), to, from);
      if (back?.some((step) => step.endsWith('/')))
        context.report({ node, messageId: 'cycle', data: { cycle: [from, ...back].join(' → ') } });
    }
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};
