import { expect, test } from 'vitest';
import { looksLikeSecret } from '../../dist/common/secrets.js';
import { fee, noTypeScript, tax, uses } from '../support/fixtures.ts';
import { repo } from '../support/sandbox.ts';
import { scenarios } from '../support/scenarios.ts';

const filter = (name: string, clean: string) => `git config filter.${name}.clean '${clean}' && git add tax.ts`;

scenarios({
  'a secret that the code may do without': {
    base: noTypeScript,
    staged: { 'a.mjs': "export const key = new URL('./tls.pem', import.meta.url);\n" },
    unstaged: { 'tls.pem': 'key' },
    warns: false,
  },
  'an edited secret is no drift to stage': {
    base: { 'secrets.ts': "export const token = () => '';\n" },
    staged: { 'cart.ts': uses('token', './secrets') },
    unstaged: { 'secrets.ts': "export const token = () => 'real';\n" },
    warns: false,
  },
  'a filter that no .gitattributes names, with plain edits on top': {
    staged: { 'cart.ts': uses('fee', './tax') },
    unstaged: { 'tax.ts': fee },
    after: `echo 'tax.ts filter=veil' >.git/info/attributes && ${filter('veil', 'base64')} && echo >>tax.ts`,
    warns: false,
    unchecked: /encrypted/,
  },
  'a filter of any kind': {
    base: { '.gitattributes': '[attr]hidden filter=turn\r\n*.ts hidden\r\n/cart.ts -filter\r\n' },
    staged: { 'cart.ts': uses('fee', './tax') },
    unstaged: { 'tax.ts': fee },
    after: filter('turn', 'tr a-z n-za-m'),
    warns: false,
    unchecked: /git's turn filter/,
  },
  'a filter that keeps source as source hides nothing': {
    base: { '.gitattributes': '*.ts filter=tidy\n' },
    staged: { 'cart.ts': uses('fee', './tax'), 'tax.ts': tax },
    broken: true,
  },
});

test('a secret that the commit needs blocks, and is named but never staged', async () => {
  const box = repo({
    staged: { 'cart.ts': `import keys from './secrets.json';\n${uses('fee', './tax')}export { keys };\n` },
    unstaged: { 'secrets.json': '{}', 'tax.ts': fee },
  });
  const { fix, findings } = await box.cold('check', { types: false });
  expect(fix).toEqual(['tax.ts']);
  expect(findings[0]).toMatchObject({ severity: 'error', needs: [], withheld: ['secrets.json'] });
  box.intact('fix', '--no-daemon');
  expect(box.git('ls-files', 'secrets.json', 'tax.ts')).toBe('tax.ts\n');
});

test('secrets are told from ordinary files by their paths', () => {
  const secrets =
    `.env apps/web/.env.local .envrc prod.env .dev.vars prod.tfvars certs/example.com.key tls.PEM id_ed25519
    secrets.json src/secrets.ts config/secrets.prod.yaml client_secret_12.json gcp-credentials.json credentials
    serviceAccountKey.json shop-firebase-adminsdk-x1.json .aws/config secrets/db_password`.split(/\s+/);
  const ordinary = `.env.example .env.local.sample secrets.example.json secrets.d.ts src/env.ts src/keys.ts id_rsa.pub
    secrets.service.ts providers/credentials.ts secrets/index.ts secretary.json .environment.ts keyboard.json`.split(
    /\s+/,
  );
  expect(secrets.filter((path) => !looksLikeSecret(path))).toEqual([]);
  expect(ordinary.filter(looksLikeSecret)).toEqual([]);
});
