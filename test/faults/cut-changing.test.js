import { testCuts } from './trial.js';

testCuts(['update', 'replace', 'remove', 'destroy']);
