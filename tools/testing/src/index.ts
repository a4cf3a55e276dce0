export { bellwetherPath, runBellwether } from './command.js';
export { needData, needProgram } from './needs.js';
export { scratchFolder } from './scratch.js';
export { MockProvider } from './mock-provider/mock-provider.js';
export { CHROMIUM_NAMES, launchChromium } from './chromium.js';
export { brownian, equalSteps, lognormalBars, lognormalPaths } from './lognormal.js';
