import { serveParseJobs } from '../graph/facts/parse-jobs.ts';
import { Languages } from '../graph/languages.ts';
import * as languages from './languages.ts';

serveParseJobs(new Languages(Object.values(languages)));
