import type { Plugin } from 'vite';
import { ASSET_SOURCES, BUILD_FOLDER, MANIFEST } from '../asset-paths.js';
import { filesIn } from '../files.js';
import { publish } from './publish.js';

const ENTRY = /^[^/]+(?<!\.d)\.(?:[jt]sx?|css)$/;

/**
 * Has Vite build each script and stylesheet directly in `app/assets` into `public/build`, for `assetTags()`.
 *
 * @example export default defineConfig({ plugins: [plinth()] });
 */
export function plinth(): Plugin {
  return {
    name: 'plinth',
    config: () => ({
      // Built files find each other by relative URLs, so one build serves under any base path.
      base: './',
      publicDir: false,
      build: {
        outDir: `public/${BUILD_FOLDER}`,
        assetsDir: '',
        manifest: MANIFEST.slice(BUILD_FOLDER.length + 1),
        // The default policy refuses a font or a script in a data: URL.
        assetsInlineLimit: 0,
        // Vite would empty the folder before it knows that the build succeeds.
        write: false,
        rolldownOptions: {
          input: filesIn(ASSET_SOURCES)
            .filter((name) => ENTRY.test(name))
            .map((name) => `${ASSET_SOURCES}/${name}`),
        },
      },
    }),
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const files = Object.values(bundle).map(
          (file) => [file.fileName, Buffer.from(file.type === 'chunk' ? file.code : file.source)] as const,
        );
        publish(new Map(files));
      },
    },
  };
}
