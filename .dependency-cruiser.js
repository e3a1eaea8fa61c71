/** The layers of src/shared. Each may import only from those before it. */
const LAYERS = [
  'dsp',
  'hrtf',
  'models',
  'stages',
  'measure',
  'render',
  'quality',
  'listening',
  'export',
  'project',
  'ipc',
]

const ELECTRON = '(^|node_modules/)electron(/|$)'

const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

export default {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-unresolved', {}, { couldNotResolve: true, pathNot: '^naudiodon' }),
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        `${layer}-imports-only-earlier-layers`,
        { path: `^src/shared/${layer}/` },
        { path: `^src/shared/(${LAYERS.slice(index + 1).join('|')})/` },
      ),
    ),
    forbid('shared-basics-import-no-layer', { path: '^src/shared/[^/]+$' }, { path: '^src/shared/[^/]+/' }),
    forbid('every-layer-is-listed', {}, { path: `^src/shared/(?!(${LAYERS.join('|')})/)[^/]+/` }),
    forbid('shared-stands-alone', { path: '^src/shared/' }, { path: '^src/(main|renderer)/' }),
    forbid('main-never-imports-renderer', { path: '^src/main/' }, { path: '^src/renderer/' }),
    forbid('renderer-never-imports-main', { path: '^src/renderer/' }, { path: '^src/main/' }),
    forbid('node-only-in-main', { path: '^src/(shared|renderer)/' }, { dependencyTypes: ['core'] }),
    forbid('electron-only-in-main', { path: '^src/(shared|renderer)/' }, { path: ELECTRON }),
    forbid('vue-only-in-renderer', { path: '^src/(shared|main)/' }, { path: 'node_modules/(vue|pinia)/' }),
    forbid(
      'cli-never-reaches-electron',
      { path: '^src/main/(cli|library)/' },
      { path: ELECTRON, reachable: true },
    ),
    forbid('source-never-imports-tests', { path: '^src/' }, { path: '^(test|bench)/' }),
    forbid('only-cli-imports-scripts', { path: '^src/', pathNot: '^src/main/cli/' }, { path: '^scripts/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    preserveSymlinks: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
      mainFields: ['module', 'main', 'types'],
    },
  },
}
