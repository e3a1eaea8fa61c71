import { spawn } from 'node:child_process'
import { afterFile } from './cleanup'
import { endProcess } from './processes'

/** A private Xvfb on the first free display number. */
export async function startDisplay(
  width: number,
  height: number,
): Promise<{ name: string; stop(): Promise<void> }> {
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', `${width}x${height}x24`])
  const stop = () => endProcess(xvfb)
  afterFile(stop)
  let log = ''
  xvfb.stderr.on('data', (chunk) => (log += chunk))
  const number = await new Promise<string>((resolve, reject) => {
    xvfb.stdout.once('data', (chunk) => resolve(String(chunk).trim()))
    xvfb.once('error', reject)
    xvfb.once('close', () => reject(new Error(`Xvfb did not start:\n${log}`)))
  })
  return { name: `:${number}`, stop }
}
