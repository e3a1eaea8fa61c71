import { expect, test, vi } from 'vitest'
import { firstViews } from '../../src/main/shell/first-views'
import { RoomFeed } from '../../src/main/features/monitor/room'
import { Notices } from '../../src/main/state/notices'
import { ProjectDocument } from '../../src/main/state/document'
import { ViewBoard } from '../../src/main/shell/view-board'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'

// The feed imports the dialogs, which this test never opens.
vi.mock('electron', () => ({}))

test('only the room that is heard follows the head, and the other catches up when it is switched to', async () => {
  const document = new ProjectDocument()
  document.edit({ room: { ...document.project.room, enabled: true } })
  const board = new ViewBoard(firstViews(document.view, { theme: 'dark' }))
  const jobWorker = { calls: { roomFilters: async (_stages, _format, _settings, head) => head.yawDeg } }
  const designed = []
  const feed = new RoomFeed(
    { board, document, jobWorker, notices: new Notices(board) },
    { loaded: {}, onChange() {} },
    () => ({ set: (which, yawDeg) => designed.push(`${which} ${yawDeg}`) }),
  )
  const turn = (yawDeg) => board.show('tracking', { ...board.all.tracking, pose: { ...AHEAD, yawDeg } })
  const hear = (heard) => board.show('transport', { ...board.all.transport, heard })
  const reaches = (last) => expect.poll(() => designed, { timeout: 10_000, interval: 10 }).toContain(last)

  feed.setFormat({})
  await reaches('original 0')
  turn(20)
  await reaches('personal 20')
  turn(21)
  hear('original')
  await reaches('original 21')
  hear('downmix')
  turn(40)
  hear('personal')
  await reaches('personal 40')
  expect(designed).toEqual(['personal 0', 'original 0', 'personal 20', 'original 21', 'personal 40'])
})
