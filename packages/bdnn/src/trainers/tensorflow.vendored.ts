// The build bundles this file with all that it imports. Installed, these packages would take 95 MB.
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-wasm';
// In Node, tfjs-core registers no gradients of its own. Loading tfjs-layers does.
import '@tensorflow/tfjs-layers';

export { tf };
