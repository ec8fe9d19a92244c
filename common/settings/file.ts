export const SETTINGS_FILE = '.intact.json';
