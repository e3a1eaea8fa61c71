import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { helpPages } from './scripts/lib/help-pages.js'

/** What each bundle holds, for scripts/notices.js. */
const license = { fileName: 'licences.json' }

export default defineConfig({
  main: {
    build: {
      // Only `dependencies` stay outside the bundle: every thread starts sooner with its libraries in one file.
      license,
      rolldownOptions: {
        input: { index: 'src/main/shell/start.ts' },
        // Less text parses sooner. Names are kept for stack traces.
        output: { minify: { compress: false, mangle: false }, comments: false },
      },
    },
  },
  preload: {
    // A sandboxed preload is one CommonJS file, and can require only Electron.
    build: {
      externalizeDeps: false,
      rolldownOptions: {
        input: { index: 'src/main/shell/preload.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    plugins: [
      vue(),
      helpPages(),
      {
        name: 'allow-hot-reload',
        apply: 'serve',
        transformIndexHtml: (html: string): string =>
          html.replace("default-src 'none';", "default-src 'none'; connect-src ws://localhost:*;"),
      },
    ],
    // Inlined assets would be data: addresses, which the content security policy forbids for fonts.
    build: {
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 4000,
      reportCompressedSize: false,
      license,
      // Main serves every file, so the page starts sooner from one script and one style sheet.
      cssCodeSplit: false,
      rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'page', tags: ['$initial'] }] } } },
    },
  },
})
