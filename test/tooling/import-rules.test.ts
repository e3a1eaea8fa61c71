import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'

it.runIf(needs('native'))('reports each import that crosses a wall, and no other', () => {
  const files = {
    'shared/dsp/fine.ts': '',
    'shared/hrtf/fine.ts': "import '../dsp/fine'",
    'shared/dsp/upward.ts': "import type {} from '../hrtf/fine'",
    'shared/dsp/node.ts': "import 'node:fs'",
    'shared/dsp/ping.ts': "import './pong'",
    'shared/dsp/pong.ts': "import './ping'",
    'main/shell/window.ts': "import 'electron'",
    'main/cli/command.ts': "import '../shell/window'",
    'renderer/Page.vue': `<script setup lang="ts">\nimport '../main/shell/window'\n</script>`,
  }
  const cwd = tempFolder()
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction')
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, 'src', path)), { recursive: true })
    writeFileSync(join(cwd, 'src', path), text)
  }
  const cruiser = join(ROOT, 'node_modules/.bin/depcruise')
  const args = [cruiser, 'src', '--config', join(ROOT, '.dependency-cruiser.js'), '--output-type', 'json']
  const { summary } = JSON.parse(spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stdout)

  expect(summary.violations.map(({ rule, from }) => `${rule.name} ${from}`).sort()).toEqual([
    'cli-never-reaches-electron src/main/cli/command.ts',
    'dsp-imports-only-earlier-layers src/shared/dsp/upward.ts',
    'no-cycles src/shared/dsp/ping.ts',
    'node-only-in-main src/shared/dsp/node.ts',
    'renderer-never-imports-main src/renderer/Page.vue',
  ])
})
