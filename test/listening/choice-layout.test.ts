import { expect, test } from 'vitest'
import { layOutChoices } from '../../src/renderer/test/answers/choice-layout'

const level = (...azimuths) => azimuths.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 }))

test('four loudspeakers are numbered as one reads, with left on the left and front at the top', () => {
  const { viewpoint, choices } = layOutChoices(level(210, -30, 150, 30))
  expect(viewpoint).toBe('top')
  expect(choices.map(({ index, caption, x, y }) => [index, caption, Math.sign(x), Math.sign(y)])).toEqual([
    [3, '30° L', -1, -1],
    [1, '30° R', 1, -1],
    [2, '150° L', -1, 1],
    [0, '150° R', 1, 1],
  ])
})

test('heights are seen from the side, lowest first', () => {
  const heights = Array.from({ length: 13 }, (_, step) => ({
    azimuthDeg: 0,
    elevationDeg: 90 - 11.25 * step,
  }))
  const { viewpoint, choices } = layOutChoices(heights)
  expect(viewpoint).toBe('side')
  expect(choices.map(({ index }) => index)).toEqual([12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0])
  expect(choices.at(-1).y).toBeCloseTo(-1)
})

test('directions that would cover each other are listed instead', () => {
  expect(layOutChoices(level(0, 5, 90)).viewpoint).toBeNull()
  expect(layOutChoices([...level(30, -30), { azimuthDeg: 30, elevationDeg: 40 }]).viewpoint).toBeNull()
})
