import { realpathSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { impulse, ringDirections, setOf } from '../support/signals'

test('starred sets reach a test with no file dialog', async () => {
  const main = startMain()
  const folder = realpathSync(tempFolder())
  const pathOf = (name) => join(folder, `${name}.sofa`)
  for (const [at, name] of ['a', 'b', 'c'].entries())
    await writeSofa(
      pathOf(name),
      setOf(ringDirections(30, [0]), () => [impulse(64, 8 + at, 1), impulse(64, 8, 1)]),
    )
  const played = () => main.view('test.setup.protocol.conditions').map(({ source }) => source?.path)
  const star = (at) => main.send('toggleFavouriteSet', { id: main.view('sets.entries')[at].id })
  await main.send('addSetFolder', undefined, folder)
  await star(2)
  await main.send('testFavourites')
  expect(main.said().at(-1)).toContain('You have starred 1.')

  await star(0)
  await main.send('testFavourites')
  expect(played()).toEqual([pathOf('c'), pathOf('a')])
  expect(main.view('test.setup')).toMatchObject({ problem: null, protocol: { equalised: true } })

  await main.send('chooseTest', { id: 'abx' })
  await main.send('addTestFavourite', { index: 1 })
  expect(played()).toEqual([undefined, pathOf('a')])

  rmSync(pathOf('c'))
  await main.send('testFavourites')
  expect(main.said().at(-1)).toContain('c.sofa')
  expect(main.view('test.setup.protocol.id')).toBe('abx')

  await main.send('removeSetFolder', { id: main.view('sets.folders')[0].id })
  expect(main.view('test.favourites')).toEqual([])
})
