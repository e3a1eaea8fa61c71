/** The left line is the wider, so that it still shows where the ears are equal. */
export const EAR_STYLES = {
  left: { name: 'Left', letter: 'L', colour: '--left', widthPx: 2.2 },
  right: { name: 'Right', letter: 'R', colour: '--right', widthPx: 1.4 },
} as const
