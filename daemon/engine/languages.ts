// One line for each language. Nothing else names one: everything is handed the list.
export { language as docker } from '../languages/docker/language.ts';
export { language as go } from '../languages/go/language.ts';
export { language as instructions } from '../languages/instructions/language.ts';
export { language as packageScripts } from '../languages/package-scripts/language.ts';
export { language as pages } from '../languages/pages/language.ts';
export { language as prisma } from '../languages/prisma/language.ts';
export { language as snapshots } from '../languages/snapshots/language.ts';
export { language as styles } from '../languages/styles/language.ts';
export { language as typescript } from '../languages/typescript/language.ts';
export { language as workflows } from '../languages/workflows/language.ts';
