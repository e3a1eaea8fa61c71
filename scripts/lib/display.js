import { existsSync, readFileSync } from 'node:fs'

/**
 * Whether a window could open. A DISPLAY left over from a closed local X server does not count.
 * @returns {boolean}
 */
export function hasDisplay() {
  if (process.platform !== 'linux' || process.env.WAYLAND_DISPLAY) return true
  const local = /^:(\d+)/.exec(process.env.DISPLAY ?? '')
  if (!local) return Boolean(process.env.DISPLAY)
  const socket = `/tmp/.X11-unix/X${local[1]}`
  // Some servers listen only on the abstract socket of that name.
  return (
    existsSync(socket) ||
    (existsSync('/proc/net/unix') && readFileSync('/proc/net/unix', 'utf8').includes(`@${socket}\n`))
  )
}
