import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { needsFfmpeg } from '../../src/main/files/programme/ffmpeg'
import { misnamedWarnings } from '../../src/main/files/disk/misnamed'
import { bundledSetPath } from '../../src/main/files/resources'
import { tempFolder } from '../support/folders'

it('warns only of an output named as another format', () => {
  expect(misnamedWarnings('mix.FLAC', 'WAV')).toEqual([
    'mix.FLAC is a WAV file despite its name; end the name in .wav.',
  ])
  expect(misnamedWarnings('mine.wav', 'SOFA')).toHaveLength(1)
  expect(['a.wav', 'a', 'a.tmp'].flatMap((name) => misnamedWarnings(name, 'WAV'))).toEqual([])
})

it('leaves Wave64 and SOFA files to the WAV reader, which reads the one and names the other', () => {
  const path = join(tempFolder(), 'mix.w64')
  writeFileSync(path, Buffer.from('riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb', 'latin1'))
  expect([path, bundledSetPath()].map(needsFfmpeg)).toEqual([false, false])
})
