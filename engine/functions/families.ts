import type { Family } from './declaration.ts';
import { sleepFunctions } from './sleep.ts';

/** Every built-in function, in the order of the manual. */
// biome-ignore format: one family a line
export const families: readonly Family[] = [
  sleepFunctions,
];
