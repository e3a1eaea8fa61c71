/** Rounded up: an estimate that is too short is the one that annoys. */
export function formatMinutes(seconds: number): string {
  return `${Math.max(1, Math.ceil(seconds / 60))} min`
}
