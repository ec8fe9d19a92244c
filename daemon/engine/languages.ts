// One line for each language. Nothing else names one: everything is handed the list.
export { language as go } from '../languages/go/language.ts';
export { language as instructions } from '../languages/instructions/language.ts';
export { language as typescript } from '../languages/typescript/language.ts';
