import type { MessagePort } from 'node:worker_threads'
import { messageOf } from '../../../shared/refusal'
import type { Driver } from '../device/driver'
import { DeviceLoop } from './device-loop'
import type { DspCommand, DspEvent } from './dsp-messages'

/** Opens the devices that the first command names, and feeds them until told to close. */
export function runDspThread(port: MessagePort, loadDriver: () => Driver): void {
  const emit = (event: DspEvent): void => port.postMessage(event)
  let loop: DeviceLoop | undefined
  port.on('message', (command: DspCommand) => {
    if (command.type === 'open') {
      loop = new DeviceLoop(command, emit)
      loop.run(loadDriver).catch((error: unknown) => emit({ type: 'failed', reason: messageOf(error) }))
    } else if (command.type === 'close') loop?.close()
    else if (command.type === 'record') loop?.recorder?.start(command.request)
    else loop?.engine.handle(command)
  })
}
