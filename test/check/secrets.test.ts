import { expect, test } from 'vitest';
import { looksLikeSecret } from '../../common/secrets.ts';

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
