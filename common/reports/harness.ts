export const SCORE_FILE = 'QUALITY_SCORE.md';
