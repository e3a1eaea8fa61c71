import { expect, test } from 'vitest'
import { angleBetweenDeg, toVector, wrapAzimuthDeg } from '../../src/shared/hrtf/direction'
import {
  circlePath,
  flyByPath,
  pointsOf,
  recordedPath,
  withDuration,
  withPath,
  withPointAfter,
  withPointMoved,
  withPointRetimed,
} from '../../src/shared/render/renderers/scene/paths'
import { directionAt } from '../../src/shared/render/renderers/scene/placement'

const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }
const point = (timeSeconds, azimuthDeg, elevationDeg = 0) => ({ timeSeconds, azimuthDeg, elevationDeg })
const along = (path, seconds) => directionAt(withPath(AHEAD, path), seconds)
const CIRCLE = circlePath({ azimuthDeg: 30, elevationDeg: 20 }, { startSeconds: 2, seconds: 8 }, -1)

test('a circle waits for its sound, then turns once at a steady speed', () => {
  expect([0, 2, 4.5, 10, 11].map((seconds) => along(CIRCLE, seconds))).toMatchObject(
    [30, 30, -82.5, -330, -330].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 20 })),
  )
})

test.each([0, 40, 75])(
  'a fly-by %i° up stays within 3° of a straight line at a steady speed',
  (elevationDeg) => {
    const nearest = { azimuthDeg: 0, elevationDeg }
    const path = flyByPath(nearest, { startSeconds: 1, seconds: 4 }, 1)
    const [x, , z] = toVector(nearest)
    for (let seconds = 1; seconds <= 5; seconds += 0.01) {
      const y = ((seconds - 3) / 2) * Math.tan((75 * Math.PI) / 180)
      const [hx, hy, hz] = toVector(along(path, seconds))
      const cosine = (hx * x + hy * y + hz * z) / Math.hypot(1, y)
      expect(cosine).toBeGreaterThan(Math.cos((3 * Math.PI) / 180))
    }
  },
)

test('a recording keeps two turns and a pause within 2°, in few points', () => {
  const samples = Array.from({ length: 600 }, (_, at) => {
    const moved = at < 200 ? at : Math.max(200, at - 100)
    return point(at / 100, wrapAzimuthDeg(1.5 * moved), 20 * Math.sin(moved / 60))
  })
  const path = recordedPath([], samples)
  expect(path.length).toBeLessThan(20)
  expect(path.at(-1).azimuthDeg).toBe(748.5)
  for (const sample of samples)
    expect(angleBetweenDeg(along(path, sample.timeSeconds), sample)).toBeLessThan(2.01)
})

test('a recording leaves the path before it as it was', () => {
  const before = [point(0, 0), point(4, 720)]
  expect(recordedPath(before, [point(3, 180), point(5, 100)])).toEqual([
    point(0, 0),
    point(3, 540),
    point(5, 460),
  ])
})

test("a file's path that sets out from the source's direction is edited as it plays", () => {
  const source = { azimuthDeg: 10, elevationDeg: 5, path: [point(2, 90)] }
  expect(pointsOf(source)).toEqual([point(0, 10, 5), point(2, 90)])
  expect(pointsOf(withPath(source, CIRCLE))).toEqual(CIRCLE)
  expect(withPath(source, [point(3, -90)])).toEqual({ azimuthDeg: 270, elevationDeg: 0 })
})

test('a point keeps its turn when moved, and its place in the order when retimed', () => {
  expect(withPointMoved(CIRCLE, 8, { azimuthDeg: 25 })[8]).toEqual(point(10, -335, 20))
  expect([0, 3.5, 99].map((to) => withPointRetimed(CIRCLE, 2, to)[2].timeSeconds)).toEqual([3, 3.5, 5])
  expect(withPointAfter(CIRCLE, 0)[1]).toEqual(point(2.5, 7.5, 20))
  expect(withPointAfter(CIRCLE, 8, AHEAD)[9]).toEqual(point(11, -360))
  expect(withDuration(CIRCLE, 4)[4]).toEqual(point(4, -150, 20))
})
