import type { JSX } from 'preact';
import { ContractPanel } from '../contract/contract-panel.js';
import type { DeskProps } from '../state/desk.js';
import { ChainPanel } from './chain-panel.js';
import { SessionPanel } from './session-panel.js';
import { SmilePanel } from './smile-panel.js';

export function ChainView({ desk }: DeskProps): JSX.Element {
  return (
    <div class="view chain-view" key={desk.info.symbol}>
      <ChainPanel desk={desk} />
      <ContractPanel desk={desk} />
      <SmilePanel desk={desk} />
      <SessionPanel model={desk.model} />
    </div>
  );
}
