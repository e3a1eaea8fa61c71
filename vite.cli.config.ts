import { defineConfig } from 'vite'

// Libraries are bundled, since Node loads one file much faster than zod's hundred. A dynamic `import()`
// stays a separate chunk, so only the commands that use a heavy module pay for it.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true, external: ['h5wasm', 'naudiodon', 'electron'] },
  build: {
    ssr: 'src/main/cli/main.ts',
    outDir: 'out/cli',
    target: 'node20',
    sourcemap: true,
    rolldownOptions: { output: { entryFileNames: 'main.js', chunkFileNames: '[name]-[hash].js' } },
  },
})
