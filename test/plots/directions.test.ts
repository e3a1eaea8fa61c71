import fc from 'fast-check'
import { expect, it } from 'vitest'
import { angleInPlaneDeg, directionInPlane } from '../../src/renderer/shape/plots/charts'
import { dotsOf, project, snap, unproject } from '../../src/renderer/head/head-projection'
import { angleBetweenDeg } from '../../src/shared/hrtf/direction'

const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const near = (x, y) => ({ x: expect.closeTo(x, 9), y: expect.closeTo(y, 9) })

it('draws the listener’s left on the left, and up upwards', () => {
  expect(project('top', at(90))).toMatchObject(near(-1, 0))
  expect(project('top', at(0, 45))).toMatchObject(near(0, -0.5))
  expect(project('side', at(0))).toMatchObject(near(1, 0))
  expect(project('side', at(0, 90))).toMatchObject(near(0, -1))
  expect(project('side', at(40)).depth).toBeLessThan(0)
})

it('picks the direction that is drawn under the pointer', () => {
  const directions = fc.record({ azimuthDeg: fc.nat(359), elevationDeg: fc.integer({ min: -90, max: 90 }) })
  fc.assert(
    fc.property(fc.constantFrom('top', 'side'), directions, (viewpoint, direction) => {
      const point = project(viewpoint, direction)
      fc.pre(Math.hypot(point.x, point.y) < 0.95)
      expect(angleBetweenDeg(unproject(viewpoint, point, point.depth < 0), direction)).toBeLessThan(1e-6)
    }),
    { seed: 1 },
  )
  expect(snap(unproject('top', { x: 3, y: 3 }, true), [], [])).toEqual(at(225))
})

it('snaps to a loudspeaker, then a measurement, then a whole degree', () => {
  const measured = [at(26), at(32.5), at(-80, 10)]
  expect(snap(at(32, 1), [at(30)], measured)).toEqual(at(30))
  expect(snap(at(32, 1), [], measured)).toEqual(at(32.5))
  expect(snap(at(281, 9), [], measured)).toEqual(at(280, 10))
  expect(snap(at(359.7, 40.2), [at(30)], measured)).toEqual(at(0, 40))
})

it('draws one half of the sphere, and a repeated pole once', () => {
  const directions = [at(0, 90), at(30, 90), at(90), at(0, -45)]
  expect(dotsOf('top', directions, false, 100).count).toBe(2)
  expect(dotsOf('top', directions, true, 100).path).toMatch(/^M-100.0 -?0.0h0M-?0.0 -50.0h0$/)
})

it('goes between directions and the angles of a plane', () => {
  expect(directionInPlane('median', 200)).toEqual(at(180, -20))
  expect(directionInPlane('horizontal', -30)).toEqual(at(330))
  expect(angleInPlaneDeg('median', at(180, -20))).toBeCloseTo(200)
  expect(angleInPlaneDeg('horizontal', at(330))).toBe(-30)
  expect(angleInPlaneDeg('median', at(30))).toBeUndefined()
})
