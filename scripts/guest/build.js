import { main } from '../setup/run.js';
import { buildGuest } from './image.js';

main(buildGuest);
