import fc from 'fast-check'
import { expect, test } from 'vitest'
import { editIntents } from '../../src/main/features/shape/edit-intents'
import { ProjectDocument } from '../../src/main/state/document'
import { stageSchema } from '../../src/shared/stages/stack/stage-list'

const cues = (gainDb) => stageSchema.parse({ type: 'cues', gainDb })

test('undo passes back through every edit, and redo forward again', () => {
  const at = fc.nat(4)
  const edit = fc.oneof(
    fc.integer({ min: -15, max: 15 }).map((gainDb) => (it) => it.addStage({ stage: cues(gainDb) })),
    fc.tuple(at, fc.nat(15)).map(
      ([index, gainDb]) =>
        (it) =>
          it.replaceStage({ index, stage: cues(gainDb) }),
    ),
    at.map((index) => (it) => it.removeStage({ index })),
    fc.tuple(at, at).map(
      ([from, to]) =>
        (it) =>
          it.moveStage({ from, to }),
    ),
  )
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 12 }), (edits) => {
      const document = new ProjectDocument()
      const states = [JSON.stringify(document.project)]
      for (const apply of edits) {
        apply(editIntents({ document }))
        if (JSON.stringify(document.project) !== states.at(-1)) states.push(JSON.stringify(document.project))
      }
      for (const state of states.slice(0, -1).reverse()) {
        document.undo()
        expect(JSON.stringify(document.project)).toBe(state)
      }
      expect(document.view).toMatchObject({ canUndo: false, unsaved: false })
      for (const state of states.slice(1)) {
        document.redo()
        expect(JSON.stringify(document.project)).toBe(state)
      }
    }),
    { seed: 1, numRuns: 60 },
  )
})

test('one drag is one step of undo', () => {
  const document = new ProjectDocument()
  const { replaceStage } = editIntents({ document })
  for (const gainDb of [6, 7, 8]) replaceStage({ index: 2, stage: cues(gainDb), gesture: 'first' })
  replaceStage({ index: 2, stage: cues(9), gesture: 'second' })
  document.undo()
  expect(document.project.stack[2]).toMatchObject({ gainDb: 8 })
  document.undo()
  expect(document.project.stack[2]).toMatchObject({ gainDb: 5 })
})

test('an edit made while saving is still unsaved afterwards', () => {
  const document = new ProjectDocument()
  const written = document.project
  document.edit({ stack: [] })
  document.markSaved(written, 'mine.auricle')
  expect(document.view).toMatchObject({ name: 'mine.auricle', unsaved: true })
})
