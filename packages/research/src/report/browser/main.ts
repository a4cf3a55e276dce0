// Runs in the report's page. The build bundles it with uPlot into assets.generated.ts.
import uPlot from 'uplot';
import type { Figure } from '../figure.js';
import { plotOf } from './plot.js';

for (const element of document.querySelectorAll('figure')) {
  const figure = JSON.parse(element.querySelector('script')?.textContent ?? '') as Figure;
  const size = (): { width: number; height: number } => ({
    width: element.clientWidth,
    height: Math.max(240, Math.min(340, Math.round(element.clientWidth * 0.6))),
  });
  const { options, data } = plotOf(figure);
  const plot = new uPlot({ ...options, ...size() }, data, element);
  new ResizeObserver(() => plot.setSize(size())).observe(element);
}
