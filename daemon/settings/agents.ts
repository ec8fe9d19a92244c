/** The settings for import boundaries and instruction files. */
export const agentSettings = {};
