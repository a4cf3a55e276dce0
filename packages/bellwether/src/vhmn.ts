export {
  createQuantiser,
  type Quantiser,
  type Sequences,
  type StoppingRule,
  type Vhmn,
  type VhmnFit,
  type VhmnOptions,
} from '@bellwether/vhmn';
export { filterVhmn, fitVhmn, learnVhmn, sampleVhmn, scoreVhmn, updateVhmn } from './checked/vhmn.js';
