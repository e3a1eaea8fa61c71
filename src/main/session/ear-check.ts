import { randomInt } from 'node:crypto'

export type Side = 'left' | 'right'

const WRONG_EAR =
  'That sound was sent to the other ear. Turn the headphones round or check the wiring, then play it again.'

const bothSides = (): Side[] => (randomInt(2) ? ['left', 'right'] : ['right', 'left'])

/** Catches headphones that are the wrong way round. Each ear is asked once, and a wrong answer starts it again. */
export class EarCheck {
  private sides = bothSides()

  /** Where the next noise goes. */
  get side(): Side {
    return this.sides[0]
  }

  /** The step that follows this answer, and what to tell the listener. With `playsOn`, the other ear is next. */
  answer(heard: Side): { step: 'headphones' | 'level'; message: string | null; playsOn: boolean } {
    const right = heard === this.sides.shift()
    if (!right) this.sides = bothSides()
    const passed = this.sides.length === 0
    return {
      step: passed ? 'level' : 'headphones',
      message: right ? null : WRONG_EAR,
      playsOn: right && !passed,
    }
  }
}
