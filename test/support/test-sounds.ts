import { randomUUID } from 'node:crypto'
import { testCalls } from '../../src/main/features/listening/test-calls'
import type { Protocol } from '../../src/shared/listening/protocol'
import type { Trial } from '../../src/shared/listening/run'
import { newProject } from '../../src/shared/project/project'
import { STANDARD_SETUP } from '../../src/shared/render/loudspeaker-setup'

/** Renders a protocol's trials as the job worker does in a new project, as `[ear][frame]`. */
export function soundsOf(
  protocol: Protocol,
  stack = newProject().stack,
): (trial: Trial) => Promise<Float32Array[]> {
  const { source, programme, quality } = newProject()
  const run = { id: randomUUID(), seed: 0, protocol, source, stack, answers: [] }
  const test = { run, programme, quality, loudspeakers: STANDARD_SETUP, projectPath: null }
  return async (trial) => {
    const { left, right } = await testCalls.renderTrial(test, trial)
    return [left, right]
  }
}
