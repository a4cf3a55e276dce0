export {
  createQuantiser,
  filterVhmn,
  fitVhmn,
  learnVhmn,
  sampleVhmn,
  scoreVhmn,
  updateVhmn,
  type Quantiser,
  type Sequences,
  type Vhmn,
  type VhmnFit,
  type VhmnOptions,
} from '@bellwether/vhmn';
