import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { HostControl } from '../../src/main/audio/host/control'
import { Engine } from '../../src/main/audio/host/engine'
import { indexAdm } from '../../src/main/files/adm/reader'
import { newPath } from '../files/fixtures'
import { admXml, block, chnaFor, writeBw64, xyz } from '../support/adm'

test("a master's pages are made one in each turn, and not at all once a seek has overtaken them", async () => {
  const objects = [{ blocks: block(xyz(0, 1)) }]
  const chunks = { axml: [admXml(objects)], chna: [chnaFor(objects)] }
  const path = writeBw64(newPath('wav'), { tracks: 1, frames: 100 * 8192, chunks })
  const made = []
  const engine = new Engine(48_000, (event) => control.hear(event), null)
  const control = new HostControl(
    (command) => (command.type === 'page' ? made.push(command.index) : engine.handle(command)),
    () => undefined,
  )
  const { master: conversion } = await indexAdm(path, () => undefined)
  const source = { kind: 'file', path, sampleRateHz: 48_000, channels: 12, conversion }
  control.command({ type: 'state', changes: { source } })
  const ears = [new Float32Array(16)]
  for (const page of [30, 60]) {
    engine.playout.transport.seek((page * 8192) / 48_000)
    for (let block = 0; block < 2; block++) engine.playout.transport.process(ears, 16)
  }
  await nextTurn()
  expect(made).toHaveLength(1)
  for (let turn = 0; turn < 40; turn++) await nextTurn()
  // The start is kept ready for the loop.
  expect(made).toEqual([60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 0, 1, 2])
  control.hear({ type: 'release', id: 1 })
})
