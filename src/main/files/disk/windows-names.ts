const DEVICE = /^(con|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|$)/i

/**
 * Why Windows cannot have a file of this name, or null. Node goes round its checks, and would make a file that other
 * programs can neither open nor delete.
 */
export function windowsNameProblem(name: string): string | null {
  const [character] = /[<>:"|?*]/.exec(name) ?? []
  if (character) return `Windows allows no ${character} in a name`
  if (/[. ]$/.test(name)) return 'Windows allows no dot or space at the end of a name'
  const [, device] = DEVICE.exec(name) ?? []
  return device ? `Windows keeps the name ${device} for a device` : null
}
