/**
 * Wraps `work` so that it never runs twice at once. However often it is asked for while it runs, it runs once
 * more afterwards. `work` reads the present state itself, so a fast drag never builds up a queue.
 */
export function newestOnly(work: () => Promise<void>, report: (error: unknown) => void): () => void {
  let running = false
  let askedAgain = false
  const request = (): void => {
    askedAgain = running
    if (running) return
    running = true
    void work()
      .catch(report)
      .finally(() => {
        running = false
        if (askedAgain) request()
      })
  }
  return request
}
