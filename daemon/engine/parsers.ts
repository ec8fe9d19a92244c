import { ENTRIES } from '../../common/build.ts';
import { ParserPool } from '../graph/facts/parser-pool.ts';

/** Shared by all sessions of a process, because a thread is slow to start. */
export const PARSERS = new ParserPool(ENTRIES.parserThread);
