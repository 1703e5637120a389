export { cronProblem } from '../model/slots.js';
