import { expect, test } from 'vitest'
import { SceneDocument } from '../../src/main/features/scene/scene-document'
import { ProjectDocument } from '../../src/main/state/document'
import { newProject } from '../../src/shared/project/project'
import { defaultStage } from '../../src/shared/stages/stack/stage-list'

const { stack, room, loudspeakers } = newProject()
const [diffuse, bass, cues] = stack
const withCues = (change) => ({ stack: [diffuse, bass, { ...cues, ...change }] })
const placed = (place) => ({ loudspeakers: { ...loudspeakers, places: { FL: place } } })

test.each([
  ['Cues gain', withCues({ gainDb: 9 })],
  ['Cues gain', withCues({ gainDb: 9, leftGainDb: 7 })],
  ['Cues left gain', withCues({ leftGainDb: 7 })],
  ['Cues filters', withCues({ sections: { ...cues.sections, front: [] } })],
  ['Cues settings', withCues({ gainDb: 9, front: 0 })],
  ['Bypass Cues', withCues({ enabled: false })],
  ['Add Bass', { stack: [diffuse, bass, bass, cues] }],
  ['Add 2 stages', { stack: [...stack, defaultStage('mirror'), defaultStage('symmetry')] }],
  ['Remove Diffuse field', { stack: [bass, cues] }],
  ['Move Cues', { stack: [cues, diffuse, bass] }],
  ['Move Diffuse field', { stack: [bass, cues, diffuse] }],
  ['Swap Bass and Cues', { stack: [diffuse, cues, bass] }],
  ['Change stages', { stack: [defaultStage('mirror')] }],
  ['Open my ears', { source: { kind: 'file', path: '/sets/my ears.sofa', sha256: '' }, stack: [] }],
  ['Store snapshot B', { snapshots: { b: stack } }],
  ['Room decay', { room: { ...room, decaySeconds: 1 } }],
  ['Loudspeaker LFE gain', { loudspeakers: { ...loudspeakers, lfeGainDb: 10 } }],
  ['Move FL', placed({ azimuthDeg: 20 })],
  ['FL trim', placed({ trimDb: -2 })],
])('Undo and Redo say "%s"', (name, change) => {
  const document = new ProjectDocument()
  const names = () => [document.nameOfNext('undo'), document.nameOfNext('redo')]
  document.edit(change)
  expect(names()).toEqual([name, null])
  document.undo()
  expect(names()).toEqual([null, name])
})

test('a recalled snapshot is named, and not the stages that it changes', () => {
  const document = new ProjectDocument()
  document.edit({ snapshots: { b: [cues] } })
  document.edit({ stack: document.project.snapshots.b })
  expect(document.nameOfNext('undo')).toBe('Recall snapshot B')
})

test("the scene's edits are named", () => {
  const scene = new SceneDocument({})
  const nameOf = (sources) => (scene.edit(sources), scene.nameOfNext('undo'))
  const withCello = (change) => scene.sources.with(1, { ...scene.sources[1], ...change })
  expect(nameOf(withCello({ azimuthDeg: 1, elevationDeg: 2 }))).toBe('Move Cello')
  expect(nameOf(withCello({ gainDb: 3 }))).toBe('Cello gain')
  expect(nameOf(scene.sources.slice(1))).toBe('Remove Speech')
})
