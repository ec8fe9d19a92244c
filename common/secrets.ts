import { nameOf } from './paths.ts';

const DATA = 'json[c5]?|ya?ml|toml|ini|cfg|conf|properties|txt|csv|xml|plist';

const SECRET_NAME = new RegExp(
  [
    // Environment files.
    /^\.env(rc)?([._-].*)?$|\.env(\.local)?$|^\.dev\.vars(\..*)?$|\.tfvars(\.json)?$|\.tfstate(\.backup)?$/,
    // Private keys, and the stores that hold them.
    /\.(pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx)$|^id_(rsa|dsa|ecdsa|ed25519)([_-][\w-]+)?$/,
    // Logins that tools keep.
    /^[._]netrc$|^\.(pgpass|htpasswd|pypirc|git-credentials)$|^kubeconfig$/,
    // Source counts only under these very names: `secrets.service.ts` and `credentials.ts` are ordinary code.
    /^\.?secrets?(\.(local|dev|development|prod|production))?(\.\w+)?$|^\.?credentials$/,
    new RegExp(
      `(^|[._-])(secrets?|credentials?|service[_-]?account(key)?|adminsdk|(api|private)[_-]?keys?)([._-].*)?\\.(${DATA})$`,
    ),
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);
const SECRET_FOLDER = /(^|\/)\.(secrets?|ssh|aws|gnupg)\//i;
const IN_SECRETS_FOLDER = new RegExp(`(^|/)(secrets|credentials)/[^/.]+(\\.(${DATA}))?$`, 'i');
/** Such files show the form of a secret without holding one, and are meant to be committed. */
const STAND_IN =
  /[._-](example|sample|template|dist|schema)(\.(json[c5]?|ya?ml|toml|[jt]s|env|local))?$|^(example|sample)\.env$|\.d\.ts$/i;

/** Whether a file's path suggests passwords, tokens or keys. We never suggest staging such a file. */
export function looksLikeSecret(path: string): boolean {
  const name = nameOf(path);
  return !STAND_IN.test(name) && (SECRET_NAME.test(name) || SECRET_FOLDER.test(path) || IN_SECRETS_FOLDER.test(path));
}
