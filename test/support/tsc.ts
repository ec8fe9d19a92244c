import fs from 'node:fs';
import module from 'node:module';
import path from 'node:path';
import url from 'node:url';
import getExePath from '../../node_modules/typescript/lib/getExePath.js';

/** The native compiler itself, which starts far quicker than its Node launcher. */
export const tsc: string = getExePath({ fs, module, path, url });
