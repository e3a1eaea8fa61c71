import { runInNewContext } from 'node:vm'
import { defineConfig, type Plugin } from 'vite'

/** h5wasm holds its 3 MB binary as a string in its script, which takes longer to parse and decode than to run. */
function hdf5BinaryAsFile(): Plugin {
  const [before, after] = ['function findWasmBinary(){return binaryDecode(', ')}function getBinarySync(']
  return {
    name: 'hdf5-binary-as-file',
    enforce: 'pre',
    transform(code, id) {
      if (!id.endsWith('/hdf5_util.js')) return null
      const [start, end] = [code.indexOf(before), code.lastIndexOf(after)]
      if (start < 0 || end < start)
        this.error('h5wasm no longer embeds its binary where this build expects it.')
      const text = runInNewContext(code.slice(start + before.length, end)) as string
      // As h5wasm's own `binaryDecode` does.
      const source = new Uint8Array(text.length).map(
        (_, at) => (~text.charCodeAt(at) >> 8) & text.charCodeAt(at),
      )
      this.emitFile({ type: 'asset', fileName: 'hdf5.wasm', source })
      const read = 'function findWasmBinary(){return fs.readFileSync(scriptDirectory+"hdf5.wasm"'
      // Its handler of a failed start, such as for lack of memory, prints the cause and then throws another error.
      const rest = code.slice(end).replace('err(`failed to asynchronously prepare wasm', 'throw reason;$&')
      return { code: code.slice(0, start) + read + rest, map: { mappings: '' } }
    },
  }
}

/** The package's export is an ES module with the library's names and no others. */
function libraryAsModule(): Plugin {
  return {
    name: 'library-as-module',
    generateBundle(_, bundle) {
      const library = bundle['library.cjs']
      if (library?.type !== 'chunk') return this.error('The bundle has no library.')
      const source = `export { ${library.exports.join(', ')} } from './library.cjs'\n`
      this.emitFile({ type: 'asset', fileName: 'library.js', source })
    },
  }
}

// Libraries are bundled, since Node loads one file much faster than zod's hundred. A dynamic `import()`
// stays a separate chunk, so only the commands that use a heavy module pay for it.
export default defineConfig({
  publicDir: false,
  plugins: [hdf5BinaryAsFile(), libraryAsModule()],
  ssr: { noExternal: true, external: ['naudiodon', 'electron'] },
  build: {
    ssr: true,
    ssrEmitAssets: true,
    outDir: 'out/cli',
    target: 'node20',
    sourcemap: true,
    license: { fileName: 'licences.json' },
    rolldownOptions: {
      input: ['cli/start', 'cli/main', 'cli/finish-build', 'library/library'].map(
        (name) => `src/main/${name}.ts`,
      ),
      // Less text parses sooner. Names are kept for stack traces.
      output: {
        // For src/main/cli/bundle.ts.
        format: 'cjs',
        dynamicImportInCjs: false,
        strict: true,
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
        minify: { compress: false, mangle: false },
        comments: false,
      },
    },
  },
})
