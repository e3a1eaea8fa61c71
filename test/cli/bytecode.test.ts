import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { built } from '../support/build'

const SPY = `
const vm = require('node:vm')
const rejected = []
vm.Script = class extends vm.Script {
  constructor(text, options) {
    super(text, options)
    if (options?.filename) rejected.push(this.cachedDataRejected ?? 'none saved')
  }
}
process.on('exit', () => console.log(JSON.stringify(rejected)))
process.argv = ['node', 'auricle', 'render']
require(${JSON.stringify(join(ROOT, 'bin/auricle.js'))})`

test('V8 takes the bytecode that the build saved for each file of render', async () => {
  await built('cli')
  const rejected = JSON.parse(spawnSync(process.execPath, ['-e', SPY], { encoding: 'utf8' }).stdout)
  expect(new Set(rejected)).toEqual(new Set([false]))
})
