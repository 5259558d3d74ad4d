// A folder of the framework may import only those that come before it here, and nothing of the application.
const folders = `
  wording http container logging environment urls presenter views session controllers validation routing
  middleware server client database mail storage auth two-factor passkeys oidc openapi application i18n jobs live
  adapters feeds xml sheets resources vite commands testing cli`
  .trim()
  .split(/\s+/);

const restrict = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const up = (levels) => String.raw`\.\./`.repeat(levels);
const application = (depth) => ({
  regex: `^plinth-mvc|^${up(depth + 1)}`,
  message: 'The framework imports nothing from the application.',
});
const later = (at, depth) => ({
  regex: `^${up(depth)}(${folders.slice(at + 1).join('|')})/`,
  message: 'Framework folders import one way.',
});

export default {
  plugins: ['import'],
  categories: { correctness: 'off' },
  rules: { 'import/no-cycle': ['error', { ignoreTypes: false }] },
  overrides: [
    restrict('{app,config}/**', { regex: '/framework/', message: "Import the framework as 'plinth-mvc'." }),
    restrict('app/framework/*.ts', application(0)),
    ...folders.flatMap((folder, at) => [
      restrict(`app/framework/${folder}/*.ts`, application(1), later(at, 1)),
      restrict(`app/framework/${folder}/*/*.ts`, application(2), later(at, 2)),
    ]),
  ],
};
