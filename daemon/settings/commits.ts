/** The settings for planning commits and their messages. */
export const commitSettings = {};
