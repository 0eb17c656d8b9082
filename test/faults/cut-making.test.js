import { testCuts } from './trial.js';

testCuts(['create', 'upload', 'convert', 'copy', 'save']);
