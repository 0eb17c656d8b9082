import { testCuts } from './trial.js';

testCuts(['create', 'upload', 'copy', 'save']);
