export const png = Buffer.from('89504e470d0a1a0a00', 'hex');

export const manifest = (more: object = {}) => ({ 'package.json': { name: 'shop', type: 'module', ...more } });
export const using = (name: string) => manifest({ devDependencies: { [name]: '*' } });

export const aliased = {
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } }, include: ['src'] },
};

export const quiet = { rules: [], unchecked: false as const };
