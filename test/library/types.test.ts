import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'

test('released programs still compile, and a stage that cannot be right does not', () => {
  const files = ['released.ts', 'typed.ts'].map((name) => join(ROOT, 'test/library/programs', name))
  // They find the package by its name, and have neither Node's types nor the DOM's.
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2020.d.ts'],
    types: [],
    skipDefaultLibCheck: true,
  }
  const host = ts.createCompilerHost(options)
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram(files, options, host)), host)).toBe(
    '',
  )
})
